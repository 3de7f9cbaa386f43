function [distances, order] = pdist2(x, y, metric = 'euclidean', varargin)
% The distance from each row of x to each row of y, or to only the nearest or farthest rows of x.
metrics = {'euclidean', 'squaredeuclidean', 'cityblock', 'chebychev', 'minkowski', 'cosine', ...
    'hamming'};
metric = validatestring(metric, metrics, 'pdist2');
exponent = 2;
if strcmp(metric, 'minkowski') && ~isempty(varargin) && isnumeric(varargin{1})
    exponent = varargin{1};
    varargin(1) = [];
end
options = sthts_options('pdist2', varargin, struct('Smallest', [], 'Largest', []));
if columns(x) ~= columns(y)
    error('pdist2: the points have %d and %d columns.', columns(x), columns(y));
end

distances = zeros(rows(x), rows(y));
for k = 1:rows(y)
    distances(:, k) = from_point(x, y(k, :), metric, exponent);
end

count = [options.Smallest, options.Largest];
if ~isempty(count)
    [distances, order] = sort(distances, 1, merge(isempty(options.Largest), 'ascend', 'descend'));
    kept = 1:min(count, rows(x));
    distances = distances(kept, :);
    order = order(kept, :);
end
end

function distances = from_point(x, point, metric, exponent)
switch metric
    case 'euclidean'
        distances = sqrt(sumsq(x - point, 2));
    case 'squaredeuclidean'
        distances = sumsq(x - point, 2);
    case 'cityblock'
        distances = sum(abs(x - point), 2);
    case 'chebychev'
        distances = max(abs(x - point), [], 2);
    case 'minkowski'
        distances = norm(x - point, exponent, 'rows');
    case 'cosine'
        distances = 1 - (x * point') ./ (sqrt(sumsq(x, 2)) * norm(point));
    case 'hamming'
        distances = mean(x ~= point, 2);
end
end

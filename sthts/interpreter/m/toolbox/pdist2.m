function [distances, order] = pdist2(x, y, metric = 'euclidean', varargin)
% The distance from each row of x to each row of y, or from only the nearest or farthest rows of x.
exponent = 2;
if ~isempty(varargin) && isnumeric(varargin{1})
    exponent = varargin{1};
    varargin(1) = [];
end
options = sthts_options('pdist2', varargin, struct('Smallest', [], 'Largest', []));
distances = sthts_distances(x, y, metric, exponent);

count = [options.Smallest, options.Largest];
if ~isempty(count)
    [distances, order] = sort(distances, 1, merge(isempty(options.Largest), 'ascend', 'descend'));
    kept = 1:min(count, rows(x));
    distances = distances(kept, :);
    order = order(kept, :);
end
end

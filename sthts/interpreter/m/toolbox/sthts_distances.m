function distances = sthts_distances(x, y, metric = 'euclidean', exponent = 2)
% From each row of x to each row of y. A user's own pdist2 often has other defaults, so no other
% function here calls that.
metrics = {'euclidean', 'squaredeuclidean', 'cityblock', 'chebychev', 'minkowski', 'cosine', ...
    'hamming'};
metric = validatestring(metric, metrics);
if columns(x) ~= columns(y)
    error('Points of %d and of %d columns have no distance.', columns(x), columns(y));
end
distances = zeros(rows(x), rows(y));
for k = 1:rows(y)
    distances(:, k) = from_point(x, y(k, :), metric, exponent);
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

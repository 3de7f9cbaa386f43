function result = squareform(distances)
% The row that pdist gives as a symmetric matrix, or such a matrix as that row.
if isvector(distances) || isempty(distances)
    n = (1 + sqrt(1 + 8 * numel(distances))) / 2;
    result = zeros(n);
    result(tril(true(n), -1)) = distances;
    result = result + result';
else
    result = distances(tril(true(rows(distances)), -1))';
end
end

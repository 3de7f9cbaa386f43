function distances = pdist(x, varargin)
% A row with the distance between each two rows of x, in the order (2,1), (3,1), ..., (3,2), ...
square = sthts_distances(x, x, varargin{:});
distances = square(tril(true(rows(x)), -1))(:)';
end

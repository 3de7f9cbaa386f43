function [shape, varargout] = sthts_expanded(name, sizes, varargin)
% The size of a draw, and the distribution's parameters at that size.
% MATLAB would refuse a row of bounds for a matrix of points. Here it serves for each row.
shape = [sizes{:}];
if isscalar(shape)
    shape = [shape, shape];
elseif isempty(shape)
    [~, largest] = max(abs(cellfun('numel', varargin) - 1));
    shape = size(varargin{largest});
end
filler = zeros(shape);
shape = size(filler);
varargout = varargin;
for k = 1:numel(varargin)
    varargout{k} = varargin{k} + filler;
    if ~size_equal(varargout{k}, filler)
        error('%s: a parameter of size %s does not fit a result of size %s.', ...
            name, mat2str(size(varargin{k})), mat2str(shape));
    end
end
end

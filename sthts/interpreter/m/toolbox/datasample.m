function [y, chosen] = datasample(data, k, varargin)
% k of a vector's values or of a matrix's rows, unless another dimension is named.
dimension = 1 + (isrow(data) && ~isscalar(data));
if ~isempty(varargin) && isnumeric(varargin{1})
    dimension = varargin{1};
    varargin(1) = [];
end
options = sthts_options('datasample', varargin, struct('Replace', true, 'Weights', []));
chosen = sthts_sample(size(data, dimension), k, options.Replace, options.Weights)';
subscripts = repmat({':'}, 1, ndims(data));
subscripts{dimension} = chosen;
y = data(subscripts{:});
end

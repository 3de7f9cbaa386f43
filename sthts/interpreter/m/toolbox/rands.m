function r = rands(count, inputs)
% Uniform between -1 and 1. `inputs` is the number of columns, or a range in a row for each.
if nargin < 2
    inputs = 1;
elseif ~isscalar(inputs)
    inputs = rows(inputs);
end
r = 2 * rand(count, inputs) - 1;
end

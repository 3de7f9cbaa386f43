function chosen = sthts_sample(n, k, with_replacement, weights)
% A column of k numbers from 1 to n. Without weights, all are equally likely.
if isempty(weights)
    weights = ones(n, 1);
end
weights = weights(:);
if numel(weights) ~= n || ~all(weights >= 0) || (k > 0 && ~any(weights))
    error('A sample needs one weight for each of its %d values, none negative and not all 0.', n);
end
if with_replacement
    ends = cumsum(weights);
    chosen = 1 + lookup(ends, rand(k, 1) * sum(weights));
elseif k > nnz(weights)
    error('Cannot sample %d of %d values without replacement.', k, nnz(weights));
else
    % Each value waits a time that is exponential at the rate of its weight. The first k win.
    [~, order] = sort(rande(n, 1) ./ weights);
    chosen = order(1:k)(:);
end
end

function r = randsrc(m = 1, n = m, alphabet = [-1, 1])
% Draws from the first row of `alphabet`. A second row holds their probabilities.
weights = ones(1, columns(alphabet));
if rows(alphabet) == 2
    weights = alphabet(2, :);
end
r = reshape(alphabet(1, sthts_sample(columns(alphabet), m * n, true, weights)), m, n);
end

function y = randsample(population, k, with_replacement = false, weights = [])
% k of a vector's values, lying as they do. One number n stands for the column from 1 to n.
if isscalar(population) && isnumeric(population)
    y = sthts_sample(population, k, with_replacement, weights);
else
    y = population(sthts_sample(numel(population), k, with_replacement, weights));
end
end

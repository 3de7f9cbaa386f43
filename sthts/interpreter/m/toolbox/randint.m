function r = randint(m = 1, n = m, limits = 2)
% Whole numbers between two limits. One limit counts the values from 0 on, upwards or downwards.
if isscalar(limits)
    limits = [0, limits - sign(limits)];
end
r = min(limits) + floor((max(limits) - min(limits) + 1) * rand(m, n));
end

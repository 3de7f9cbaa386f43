function best = lhsdesign(n, p, varargin)
% A Latin hypercube: each of p columns has one value in each n-th of the range from 0 to 1.
defaults = struct('smooth', 'on', 'criterion', 'maximin', 'iterations', 5);
options = sthts_options('lhsdesign', varargin, defaults);
criterion = validatestring(options.criterion, {'maximin', 'correlation', 'none'}, 'lhsdesign');
for attempt = 1:max(options.iterations, 1)
    [~, cells] = sort(rand(n, p), 1);
    if strcmpi(options.smooth, 'off')
        design = (cells - 0.5) / n;
    else
        design = (cells - rand(n, p)) / n;
    end
    if strcmp(criterion, 'none') || n < 2
        best = design;
        return
    elseif strcmp(criterion, 'maximin')
        merit = min(sthts_distances(design, design)(~eye(n)));
    else
        merit = -sumsq(corr(design)(:));
    end
    if attempt == 1 || merit > best_merit
        best = design;
        best_merit = merit;
    end
end
end

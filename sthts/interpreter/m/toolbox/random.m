function r = random(name, varargin)
% A draw from a distribution, by its long or short name.
functions = struct( ...
    'beta', 'betarnd', 'binomial', 'binornd', 'chisquare', 'chi2rnd', ...
    'discreteuniform', 'unidrnd', 'exponential', 'exprnd', 'gamma', 'gamrnd', ...
    'lognormal', 'lognrnd', 'normal', 'normrnd', 'poisson', 'poissrnd', 'rayleigh', 'raylrnd', ...
    't', 'trnd', 'uniform', 'unifrnd', 'weibull', 'wblrnd');
key = lower(strrep(name, ' ', ''));
if isfield(functions, key)
    r = feval(functions.(key), varargin{:});
elseif any(strcmp([key, 'rnd'], struct2cell(functions)))
    r = feval([key, 'rnd'], varargin{:});
else
    error('random knows these distributions here, and not %s: %s.', ...
        name, strjoin(fieldnames(functions)', ', '));
end
end

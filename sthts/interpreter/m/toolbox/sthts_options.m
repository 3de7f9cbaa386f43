function options = sthts_options(name, given, options)
% The defaults in `options`, overruled by names and values. A name may be cut short.
known = fieldnames(options);
for k = 1:2:numel(given)
    match = find(strncmpi(given{k}, known, numel(given{k})));
    if ~isscalar(match) || k == numel(given)
        error('%s takes these options here, each with a value: %s.', name, strjoin(known', ', '));
    end
    options.(known{match}) = given{k + 1};
end
end

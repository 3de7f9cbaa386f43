function r = mvnrnd(mu, sigma, count)
% Normal points in rows. `sigma` is their covariance, or its diagonal as a row, and may be singular.
if isrow(sigma)
    sigma = diag(sigma);
end
if iscolumn(mu) && numel(mu) == rows(sigma)
    mu = mu';
end
if nargin < 3
    count = rows(mu);
end
[directions, variances] = eig((sigma + sigma') / 2, 'vector');
if any(variances < -1e-8 * max(abs(variances)))
    error('mvnrnd: the covariance must be positive semi-definite.');
end
r = mu + randn(count, columns(mu)) * (directions .* sqrt(max(variances, 0))')';
end

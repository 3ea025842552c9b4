function [value, given] = take(given, names, default)
  % Removes an argument from those given, and returns its value.
  found = names(isfield(given, names));
  if numel(found) > 1
    error('problem() has two values for %s', names{1});
  elseif numel(found) == 1
    value = double(given.(found{1}));
    given = rmfield(given, found{1});
  elseif nargin == 3
    value = default;
  else
    error('problem() needs a value for %s', names{1});
  end
end


function refuse_others(given, idle)
  % A misspelt argument would otherwise leave its default in place.
  others = setdiff(fieldnames(given), idle);
  if ~isempty(others)
    error('problem() has no argument %s', others{1});
  end
end


function require_equal(left, right, condition)
  if ~(abs(left - right) <= 1e-14)
    error('these formulas hold only for %s; export again for other values', condition);
  end
end


function member = on_arrays(formula)
  % The formula on numbers or arrays, with a value for each of their elements.
  member = @(varargin) evaluate(formula, varargin);
end


function member = restricted(formula, index, value, count)
  % The formula with one of its variables fixed. If the caller gives that one too, only its shape counts.
  member = @(varargin) evaluate(formula, with_fixed(varargin, index, value, count));
end


function variables = with_fixed(variables, index, value, count)
  if numel(variables) < count
    variables = [variables(1:index - 1), {value}, variables(index:end)];
  end
  variables{index} = value + zeros(size(variables{index}));
end


function value = evaluate(formula, variables)
  value = real_or_nan(formula(variables{:}));
  for k = 1:numel(variables)
    value = value + zeros(size(variables{k}));
  end
end


function z = real_or_nan(z)
  % Outside its real domain a function has no value, where MATLAB gives it a complex one.
  z(imag(z) ~= 0) = NaN;
  z = real(z);
end


function value = choose(condition, then, other)
  shape = zeros(size(condition + then + other));
  value = other + shape;
  then = then + shape;
  chosen = condition + shape ~= 0;
  value(chosen) = then(chosen);
end


function value = switched(on, value)
  % A product that is 0 where the switch is, even if the value is not defined there.
  value = choose(on, on .* value, 0);
end


function near = within(distance, radius)
  % Whether a point is so near a 0/0 that a series stands in for the formula.
  near = 0 <= distance & distance < radius;
end


function value = step(z)
  value = (1 + sign(z)) / 2;
end


function value = reciprocal_gamma(z)
  value = choose(z <= 0 & z == floor(z), 0, 1 ./ gamma(z));
end


function value = polygamma(n, z)
  % psi takes only positive numbers, so the others are raised by its recurrence.
  value = zeros(size(z));
  z(z < -1000) = NaN;
  while any(z(:) < 1)
    low = z < 1;
    value(low) = value(low) - (-1)^n * factorial(n) ./ z(low).^(n + 1);
    z(low) = z(low) + 1;
  end
  known = isfinite(z);
  value(known) = value(known) + psi(n, z(known));
  value(~known) = NaN;
end


function value = power_derivative(n, z, p)
  % The n-th derivative of z^p.
  value = switched(prod(p - (0:n - 1)), z.^(p - n));
end


function value = erfcx_derivative(n, z)
  % By y^(k+1) = 2 z y^(k) + 2 k y^(k-1): upward for small z, and as a continued fraction where that cancels.
  upward = erfcx(z);
  below = -2 / sqrt(pi);
  for k = 1:n
    [upward, below] = deal(2 * z .* upward + below, 2 * k * upward);
  end
  ratio = 0;
  product = 2 / sqrt(pi);
  for k = 2 * n + 90:-1:1
    ratio = -2 * k ./ (2 * z - ratio);
    if k <= n
      product = product .* ratio;
    end
  end
  value = choose(z > 2, product ./ (2 * z - ratio), upward);
end


function drops = drops_out(order, p)
  % Whether the Caputo derivative of t^p is 0.
  drops = (p == 0 & order >= 0) | (p == 1 & order > 1);
end


function value = caputo_power(order, p, t)
  % The Caputo derivative of t^p, for an order up to 2. A negative order gives the Riemann-Liouville integral.
  ratio = gamma(1 + p) .* reciprocal_gamma(1 + p - order);
  ratio = choose(p < 160, ratio, exp(gammaln(abs(1 + p)) - gammaln(abs(1 + p - order))));
  value = choose(drops_out(order, p), 0, choose(p < 0, NaN, ratio .* t.^(p - order)));
end


function value = caputo_mittag_leffler(order, a, b, rate, t)
  % The same for t^(b-1) E_{a,b}(rate t^a), term by term. The terms 1 and t may drop out, which shifts the series.
  scale = choose(b < 1, NaN, 1);
  for k = 1:2
    shifts = drops_out(order, b - 1);
    scale = choose(shifts, scale .* rate, scale);
    b = choose(shifts, b + a, b);
  end
  value = switched(scale, t.^(b - 1 - order) .* mittag_leffler(a, b - order, rate .* t.^a));
end


function value = mittag_leffler(a, b, z)
  % E_{a,b}(z), the sum of z^k / Gamma(a k + b), for 0 < a <= 2, -10 <= b <= 100 and real z.
  shape = zeros(size(a + b + z));
  a = reshape(a + shape, [], 1);
  b = reshape(b + shape, [], 1);
  z = reshape(real_or_nan(z) + shape, [], 1);
  value = NaN(size(z));
  known = 0 < a & a <= 2 & -10 <= b & b <= 100;
  value(known & isinf(z)) = max(z(known & isinf(z)), 0);
  known = known & isfinite(z);
  pairs = unique([a(known), b(known)], 'rows');
  for k = 1:size(pairs, 1)
    here = known & a == pairs(k, 1) & b == pairs(k, 2);
    [distinct, ~, places] = unique(z(here));
    values = ml_values(pairs(k, 1), pairs(k, 2), distinct);
    value(here) = values(places);
  end
  value = reshape(value, size(shape));
end


function value = ml_values(a, b, z)
  % For one a and b: the series where it converges soon and does not cancel, and elsewhere the Laplace inversion.
  if a == 1 && b <= 1 && b == floor(b)
    value = z.^(1 - b) .* exp(z);
    return
  end
  k = 0:min(400, ceil((170 - b) / a)) - 1;
  coefficients = reciprocal_gamma(a * k + b);
  value = polyval(fliplr(coefficients), z);
  near = z >= choose(b < 0 && a > 0.9, -2, -0.5) & z <= max(1, 4 * b)^a / 2 + 0.25;
  near = near & abs(coefficients(end) * z.^k(end)) <= 1e-18 * abs(value);
  % Far out the leading term is taken exactly, since it may vanish and leave only rounding.
  far = z < -10 & b < 2;
  if any(far)
    value(far) = (ml_inversion(a, b - a, z(far)) - reciprocal_gamma(b - a)) ./ z(far);
  end
  if any(~near & ~far)
    value(~near & ~far) = ml_inversion(a, b, z(~near & ~far));
  end
end


function value = ml_inversion(a, b, z)
  % An integral along a parabola that keeps clear of the poles s^a = z, and the residues of those outside it.
  saddle = max(1, b);
  clearance = 0.3 / sqrt(max(1, b / 4));
  radius = abs(z).^(1 / a);
  level = choose(z > 0, radius, choose(a > 1, radius * (1 + cos(pi / a)) / 2, 0));
  distance = sqrt(level / saddle) - 1;
  beside = abs(distance) < clearance;
  value = zeros(size(z));
  value(~beside) = ml_parabola(a, b, saddle, clearance / 6, z(~beside));
  value(beside) = ml_parabola(a, b, saddle * ((1 - clearance) / (1 + clearance))^2, clearance / 6, z(beside));
  pole = radius .* choose(z > 0, 1, sin(pi * (a - 2) / (2 * a)));
  phase = choose(z > 0, 0, radius * sin(pi / a) + pi * (1 - b) / a);
  amplitude = choose(isinf(radius), radius, exp(pole + (1 - b) * log(radius)) / a);
  value = value + choose(distance > -clearance, choose(z > 0, 1, 2) .* amplitude .* cos(phase), 0);
end


function value = ml_parabola(a, b, mu, spacing, z)
  % The integral of e^s s^(a-b) / (s^a - z) / (2 pi i) along s = mu (1 + iv)^2, by the trapezoidal rule in v.
  root = 1 + 1i * (0:spacing:sqrt(1 + (42 + 5 * max(0, -b)) / mu) + spacing);
  s = mu * root.^2;
  weights = 2 * mu * spacing / pi * exp(s + (a - b) * log(s)) .* root;
  weights(1) = weights(1) / 2;
  poles = expm1(a * log(s));
  value = zeros(size(z));
  for first = 1:4096:numel(z)
    block = first:min(first + 4095, numel(z));
    value(block) = sum(real(weights ./ (poles + (1 - z(block)))), 2);
  end
end

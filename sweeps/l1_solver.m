function l1_solver(alpha, grading, N, M)
% A solver to start from: the L1 scheme on a graded mesh, with central differences.
%
% It solves the problem of own-program.yaml: D^alpha u - u_xx = f on (0, pi) x (0, 1], with u = 0 at both ends.
%
%   subdiffusion run own-program.yaml solver=built-in,mine \
%     --solver 'mine=octave-cli --eval "l1_solver({alpha}, {gamma}, {N}, {M})"'
%
% For MATLAB, write `matlab -batch` in the place of `octave-cli --eval`.

exact = @(x, t) (t^alpha + t^2) * sin(x);
caputo = @(t) gamma(1 + alpha) + 2 * t^(2 - alpha) / gamma(3 - alpha);
source = @(x, t) (caputo(t) + t^alpha + t^2) * sin(x);

t = ((0:N)' / N) .^ grading;    % t(n + 1) is the level t_n
h = pi / M;
x = h * (1:M-1)';
stiffness = spdiags(ones(M - 1, 1) * [-1, 2, -1], -1:1, M - 1, M - 1) / h^2;

u = exact(x, 0);
increments = zeros(M - 1, N);
l2 = zeros(N, 1);
largest = zeros(N, 1);
for n = 1:N
    weights = l1_weights(t, n, alpha);
    history = increments(:, 1:n-1) * weights(1:n-1, 1);

    new = (weights(n) * speye(M - 1) + stiffness) \ (source(x, t(n + 1)) + weights(n) * u - history);
    increments(:, n) = new - u;
    u = new;

    e = u - exact(x, t(n + 1));
    l2(n) = sqrt(h) * norm(e);
    largest(n) = norm(e, Inf);
end

% The last line printed is the result: the largest errors over the levels. Unlike max, norm does not pass over NaN.
fprintf('{"l2": %.17g, "max": %.17g}\n', norm(l2, Inf), norm(largest, Inf));
end

function weights = l1_weights(t, n, alpha)
% The weights of u^k - u^(k-1), for k = 1 to n, in the Caputo derivative at t_n.
tau = diff(t(1:n+1));
since = t(n + 1) - t(2:n, 1);

% (since + tau)^(1-alpha) - since^(1-alpha), in a form that keeps its digits where tau is tiny.
earlier = since .^ (1 - alpha) .* expm1((1 - alpha) * log1p(tau(1:n-1, 1) ./ since));
weights = [earlier; tau(n)^(1 - alpha)] ./ (tau * gamma(2 - alpha));
end

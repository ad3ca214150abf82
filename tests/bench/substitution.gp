\\ The paper's method (arXiv:1605.09102, section III) for the pendulum, as a peer. With
\\ Psi = b*psi, the energy equation reads psi^2*(1 + c^2*G(a*psi^2*c^2)) = 1, and each psi_n is
\\ chosen to cancel the error at order a^n. Here u stands for c^2.
a; u;

substitution(N) =
{
  my(g = vector(N, j, (-2)^j * 2^(j + 1) / (2*j + 2)!), p = 1);
  for (n = 1, N,
    my(s = (p + O(a^(n + 1)))^2, y = a * u * s, G = 0);
    forstep (j = n, 1, -1, G = (G + g[j] + O(a^(n - j + 1))) * y);
    my(term = -polcoef(s * (1 + u * G), n, a) / 2);
    p += term * a^n;
    print(strjoin(vector(n, m, polcoef(term, n + m, u)), ", ")));
}

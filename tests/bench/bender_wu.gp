\\ The ground state of p^2/2 + x^2/2 + g x^4 through g^N, by the recursion of Bender and Wu.
\\ The state is exp(-x^2/2) times the sum of A[l+1][j+1] g^l x^(2j), and e[l+1] goes with g^l.
bender_wu(N) =
{
  my(A = vector(N + 1), e = vector(N + 1));
  A[1] = [1];
  e[1] = 1/2;
  for(l = 1, N,
    my(row = vector(2*l + 2));
    forstep(j = 2*l, 1, -1,
      my(s = (j + 1)*(2*j + 1)*row[j + 2]);
      if(j >= 2, s -= A[l][j - 1]);
      for(i = 1, l - (j + 1)\2, s += e[i + 1]*A[l - i + 1][j + 1]);
      row[j + 1] = s/(2*j));
    A[l + 1] = row;
    e[l + 1] = -row[2]);
  e;
}

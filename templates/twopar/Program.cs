using MathNet.Numerics.LinearAlgebra;
using MyProblem;
using Twopar;

// A string of length 1 with fixed ends, by finite differences. DampedString.Load(path) would read K and M from files.
const int n = 1000;
const double h = 1.0 / (n + 1);
var k = Matrix<double>.Build.Sparse(n, n, (i, j) => Math.Abs(i - j) switch { 0 => 2 / (h * h), 1 => -1 / (h * h), _ => 0 });
var m = Matrix<double>.Build.SparseIdentity(n);

var solution = new DampedString(K: k, M: m, damping: 0.5).Solve(near: 0, count: 6);
foreach (var pair in solution.Eigenpairs)
    Console.WriteLine(pair);

if (solution.Status == SolveStatus.Converged)
    return 0;
Console.Error.WriteLine(solution.Reason);
return 1;

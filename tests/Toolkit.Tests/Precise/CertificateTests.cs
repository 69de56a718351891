using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;
using Twopar.Tests.LinearAlgebra;

namespace Twopar.Tests.Precise;

public sealed class CertificateTests
{
    private static readonly SolveOptions Both = new() { Digits = 27, Certify = true };

    [Fact]
    public void Every_enclosure_holds_one_planted_eigenvalue_and_wrong_values_are_refused()
    {
        var (random, proved, worst, closest) = (new Random(15), 0, 0.0, 1.0);
        for (var trial = 0; trial < 2100; trial++)
        {
            double? gap = trial % 3 != 0 ? null : trial % 30 == 0 ? 0 : Math.ScaleB(1, -random.Next(8, 37));
            var planted = new Triangle(random, random.Next(2, 7), 1 << random.Next(11), gap, isComplex: trial % 4 == 0);
            var problem = new NonlinearProblem([new("A", planted.A, 1, 0), new("B", planted.B, 0, -3)], []);
            var exact = Array.ConvertAll(planted.Diagonal, d => Exact.Of(d) / 3);
            var value = planted.Diagonal[0] / 3;
            var certificate = problem.Certify(value, tolerance: 1);
            if (certificate.IsProved)
            {
                Assert.Single(exact, lambda => lambda.IsIn(certificate.Enclosure));
                (proved, closest) = (proved + 1, Math.Min(closest, gap is > 0 ? gap.Value : 1));
            }

            var offset = Math.ScaleB(1.1, -random.Next(6, 48));
            if (problem.Certify(value + offset, 0.9 * offset).IsProved)
                Assert.Contains(exact, lambda => lambda.IsWithin(0.9 * offset, Exact.Of(value + offset)));
            if (trial % 8 > 0)
                continue;
            foreach (var pair in problem.SolveAll(Both).Eigenpairs)
            {
                worst = double.IsFinite(pair.Condition) ? Math.Max(worst, pair.Condition) : worst;
                Assert.True(pair.Digits.Count == 0 || exact.Any(lambda => lambda.HasDigits(pair.Digits[0])), $"Trial {trial}: {pair}");
                Assert.True(pair.Condition > 1e3 || gap is not null || pair.Digits[0].Count == 27, $"Trial {trial}: {pair}");
                if (pair.Certificate!.IsProved)
                    Assert.Single(exact, lambda => lambda.IsIn(pair.Certificate.Enclosure));
            }
        }

        Assert.True(proved > 1200 && closest < 1e-9 && worst > 1e15, $"{proved} proved, gaps from {closest}, κ up to {worst}");
    }

    [Theory]
    [InlineData("A - sqrt(lambda - 0.1)*B")]
    [InlineData("A - lambda^(1/3)*B")]
    [InlineData("A - B/(lambda + 0.3)")]
    [InlineData("A - exp(-0.1*lambda)*B")]
    [InlineData("A - log(lambda)*B")]
    [InlineData("A - sqrt(-0.01)*lambda^2*B")]
    public void Terms_and_decimals_are_the_users_own(string equation)
    {
        var planted = new Triangle(new(3), 4, 2, gap: null, isComplex: false);
        var problem = Problem(equation, planted.A, planted.B);
        foreach (var d in planted.Diagonal.Select(Exact.Of))
        {
            var exact = equation[4..8] switch
            {
                "lamb" => d * d * d,
                "B/(l" => (1 / d) - Exact.Parse("0.3"),
                "exp(" => -10 * d.Log(),
                "log(" => d.Exp(),
                _ when equation.Contains("^2", StringComparison.Ordinal) => ((10 * d / Exact.I).Log() / 2).Exp(),
                _ => (d * d) + Exact.Parse("0.1"),
            };
            var certificate = problem.Certify(exact.Rounded(), 1e-12);
            Assert.True(certificate.IsProved && exact.IsIn(certificate.Enclosure.Ball), certificate.ToString());
            Assert.InRange(certificate.Enclosure.Ball.Radius, 0, 1e-17 * (1 + certificate.Enclosure.Center.Magnitude));
        }
    }

    [Fact]
    public void Two_parameters_get_digits_and_discs_that_match()
    {
        // λ + μ = a and λ − 2μ = b, for each a of one triangle and b of the other.
        var random = new Random(2);
        var (first, second) = (new Triangle(random, 3, 2, null, isComplex: true), new Triangle(random, 2, 2, null, isComplex: false));
        var problem = new TwoParameterProblem(
            [new("A", first.A, 1, 0, 0), new("B", first.B, 0, -1, -1)], [new("C", second.A, 1, 0, 0), new("D", second.B, 0, -1, 2)]);
        var pairs = problem.SolveAll(Both).Eigenpairs;
        Assert.Equal(6, pairs.Count);
        foreach (var (a, b) in first.Diagonal.SelectMany(a => second.Diagonal.Select(b => (Exact.Of(a), Exact.Of(b)))))
        {
            var (lambda, mu) = (((2 * a) + b) / 3, (a - b) / 3);
            var pair = Assert.Single(pairs, pair => pair.Certificate!.Enclosures is [var x, var y] && lambda.IsIn(x) && mu.IsIn(y));
            Assert.True(lambda.HasDigits(pair.Digits[0]) && mu.HasDigits(pair.Digits[1]), string.Join(", ", pair.Digits));
            Assert.True(pair.Digits[0].Count == 27, pair.Digits[0].ToString());
            Assert.InRange(pair.Certificate!.Enclosure!.PreciseRadius, 0, 1e-26);
            Assert.True(problem.Certify(pair.Lambda, pair.Mu, 1e-12).IsProved);
            Assert.False(problem.Certify(pair.Lambda, pair.Mu + 1e-11, 1e-12).IsProved);
        }
    }

    [Fact]
    public void Polynomial_equations_and_three_parameters_are_proved()
    {
        // The first diagonal entries give scalar equations, whose solution is rational.
        var matrices = new Dictionary<string, Coefficient> { ["A"] = Diagonal(1, 9), ["B"] = Diagonal(1, 1) };
        Check(["0.3*A - lambda^2*mu*B", "0.7*A - lambda*mu*B"], ["lambda", "mu"], [(Exact)3 / 7, (Exact)49 / 30]);
        Exact[] three = [(Exact)7 / 10, (Exact)3 / 10, (Exact)(-1) / 5];
        Check(["A - (a + b)*B", "0.1*A - (b + c)*B", "0.3*A - (a + 2*c)*B"], ["a", "b", "c"], three);

        void Check(string[] equations, string[] names, Exact[] exact)
        {
            var problem = new MultiparameterProblem(equations, matrices, parameters: names);
            var certificate = problem.Certify([.. exact.Select(value => value.Rounded() + 1e-9)], 2e-9);
            Assert.True(certificate.IsProved, certificate.Reason);
            Assert.All(exact.Zip(certificate.Enclosures), pair => Assert.True(pair.First.IsIn(pair.Second.Ball)));
            Assert.All(certificate.Enclosures, disc => Assert.InRange(disc.Ball.Radius, 0, 1e-19));
        }
    }

    [Theory]
    [InlineData("A - lambda*B", 1, "multiple")]
    [InlineData("A + i*sqrt(lambda)*B", -4, "cut")]
    [InlineData("A - B/lambda", 0, "pole")]
    [InlineData("A - besselj(0, 1)*lambda*B", 2.6, "double precision")]
    public void What_cannot_be_proved_gets_a_reason(string equation, double value, string reason)
    {
        var certificate = Problem(equation, Diagonal(1, 1, 2), Diagonal(1, 1, 1)).Certify(value, 1);
        Assert.Contains(reason, certificate.Reason, StringComparison.Ordinal);
        Assert.Empty(certificate.Enclosures);
    }

    [Fact]
    public void Each_sheet_has_its_own_certificate()
    {
        var turned = CreateMatrix.DenseOfDiagonalArray<Complex>([new(-2, 1), new(-1, -3), new(2, 1)]);
        var problem = Problem("A - lambda^(1/3)*B", turned, Diagonal(1, 1, 1));
        var pairs = problem.SolveAll(new() { AllSheets = true, Digits = 27, Certify = true }).Eigenpairs;
        Assert.Equal([0, 1, 2], pairs.Select(pair => pair.Sheets[0]).Order());
        foreach (var root in turned.Diagonal())
        {
            var pair = Assert.Single(pairs, pair => pair.Certificate!.Enclosure is { } disc && Exact.Of(root * root * root).IsIn(disc));
            Assert.Equal(27, pair.Digits[0].Count);
            Assert.Equal(pair.Sheets[0] == 0, problem.Certify(pair.Lambda, 1e-6).IsProved);
        }
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(40, 0, 0)]
    [InlineData(0, 40, 0)]
    [InlineData(0, 0, 400)]
    [InlineData(0, 0, -400)]
    public void Units_and_a_loose_tolerance_cost_no_digits(int rows, int columns, int all)
    {
        var planted = new Triangle(new(8), 6, 1, gap: null, isComplex: true);
        double[] left = Powers(rows, all), right = Powers(columns, 0);
        var problem = Problem("A - 3*lambda*B", planted.A.Scaled(left, right), planted.B.Scaled(left, right));
        var solution = problem.SolveAll(new() { Digits = 25, Certify = true, Tolerance = 1e-4 });
        Assert.True(solution.Reason is null, solution.Reason);
        foreach (var lambda in planted.Diagonal.Select(d => Exact.Of(d) / 3))
            Assert.Single(solution.Eigenpairs, pair => lambda.HasDigits(pair.Digits[0]) && lambda.IsIn(pair.Certificate!.Enclosure!));

        static double[] Powers(int step, int offset) => [.. Enumerable.Range(0, 6).Select(i => Math.ScaleB(1, offset + (i % 3 * step)))];
    }

    [Fact]
    public void An_eigenvalue_on_a_cut_has_digits_but_no_certificate()
    {
        var solution = Problem("A + i*sqrt(lambda + 0.1)*B", Diagonal(2, -1), Diagonal(1, 1)).Solve(-4, 1, Both);
        Assert.Equal(ReasonCode.NotCertified, solution.ReasonCode);
        Assert.Equal("-4.10000000000000000000000000", Assert.Single(solution.Eigenpairs).Digits[0].ToString());
    }

    [Fact]
    public void A_fine_mesh_gets_all_its_digits_and_is_too_large_for_a_proof()
    {
        const int Size = 20_000;
        var entries = Enumerable.Range(1, Size - 1).SelectMany(i => new[] { (i, i - 1, -1.0), (i - 1, i, -1.0), (i, i, 2.0) });
        var chain = CreateMatrix.SparseOfIndexed(Size, Size, entries.Append((0, 0, 2.0)));
        var solution = Problem("A - lambda*B", chain, Coefficient.Identity(Size)).Solve(0, 2, new() { Digits = 30, Certify = true });
        Assert.Contains("3000 rows", solution.Reason, StringComparison.Ordinal);
        Assert.Equal([30, 30], solution.Eigenpairs.Select(pair => pair.Digits[0].Count));
        foreach (var (k, pair) in solution.Eigenpairs.Index())
        {
            var turn = (((Exact)(-1)).Log() * (k + 1) / (Size + 1)).Exp();
            Assert.True((2 - turn - (1 / turn)).HasDigits(pair.Digits[0]), pair.Digits[0].ToString());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-17)]
    [InlineData(1e-24)]
    public void Digits_are_not_claimed_for_a_mixture_of_two_eigenvalues(double coupling)
    {
        var matrix = CreateMatrix.DenseOfRowArrays<double>([1, coupling, 0], [coupling, 1, 0], [0, 0, 5]);
        var pairs = Problem("A - 3*lambda*B", matrix, Diagonal(1, 1, 1)).Solve(0, 2, new() { Digits = 28 }).Eigenpairs;
        Exact[] exact = [((Exact)1 - coupling) / 3, ((Exact)1 + coupling) / 3];
        Assert.All(exact, lambda => Assert.Contains(pairs, pair => lambda.HasDigits(pair.Digits[0])));
        Assert.All(pairs, pair => Assert.InRange(pair.Digits[0].Count, coupling == 0 ? 28 : 13, 28));
    }

    private static NonlinearProblem Problem(string equation, Coefficient a, Coefficient b) =>
        new(equation, new Dictionary<string, Coefficient> { ["A"] = a, ["B"] = b });

    private static Coefficient Diagonal(params double[] entries) => CreateMatrix.DenseOfDiagonalArray(entries);
}

/// <summary>The one assumption that a proof makes about a kernel, on each instruction path.</summary>
[Collection(nameof(InstructionPathTests))]
public sealed class ProductRoundingTests : IDisposable
{
    public void Dispose() => Simd.Path = Simd.Widest;

    [Theory]
    [MemberData(nameof(InstructionPathTests.Paths), MemberType = typeof(InstructionPathTests))]
    public void Each_part_of_a_product_errs_as_a_plain_sum_does(string path)
    {
        Simd.Path = Enum.Parse<SimdPath>(path);
        using var managed = Compute.Use(Backend.Managed);
        var random = new Random(4);
        foreach (var (n, scale) in new[] { (3, 0), (37, 0), (37, -535), (150, 0) })
        {
            // Imaginary parts far below the real ones would show a product that takes three multiplications for four.
            var a = Dense<Complex>.Create(n, n, (_, _) => new(Entry(scale), Entry(scale - 40)));
            var b = Dense<Complex>.Create(n, n, (_, _) => new(Entry(scale), Entry(scale - 40)));
            var (complex, real) = (Products.Times(a, b), Products.Times(a.To<double>(), b.To<double>()));
            for (var sample = 0; sample < 6; sample++)
            {
                var (i, j) = (random.Next(n), random.Next(n));
                var pairs = Enumerable.Range(0, n).Select(k => (X: a[i, k], Y: b[k, j])).ToArray();
                Check(real[i, j], [.. pairs.Select(p => (p.X.Real, p.Y.Real))]);
                Check(complex[i, j].Real, [.. pairs.SelectMany(p => new[] { (p.X.Real, p.Y.Real), (-p.X.Imaginary, p.Y.Imaginary) })]);
                Check(complex[i, j].Imaginary, [.. pairs.SelectMany(p => new[] { (p.X.Real, p.Y.Imaginary), (p.X.Imaginary, p.Y.Real) })]);
            }
        }

        double Entry(int scale) => Math.ScaleB(random.NextDouble() - 0.5, scale);

        static void Check(double computed, (double X, double Y)[] terms)
        {
            var unit = new Exact(0, 0, BigInteger.One << 2148);
            var exact = terms.Select(term => (Exact)term.X * term.Y)
                .Aggregate(unit, (sum, term) => sum + (unit with { Re = term.Re * unit.Den / term.Den }));
            var allowed = terms.Length * ((Scalar.Roundoff * terms.Sum(term => Math.Abs(term.X * term.Y))) + double.Epsilon);
            Assert.True(exact.IsWithin(allowed, computed));
        }
    }
}

namespace Twopar.Problems;

/// <summary>
/// The problem's own unit of λ. Below <paramref name="Low"/> one part of the equation outweighs the others, and above
/// <paramref name="High"/> another does: these are its smallest and largest tropical roots.
/// </summary>
internal sealed record LambdaScale(double Low, double High)
{
    /// <summary>The powers of two to each side of 1 over which λ ranges: nearly all that a double has.</summary>
    private const int Octaves = 1000;

    public double Typical => Math.Sqrt(Low) * Math.Sqrt(High);

    /// <summary>The length against which distances from a point are judged.</summary>
    public double At(Complex lambda) => Math.Max(lambda.Magnitude, Low);

    public static LambdaScale Of(Form form)
    {
        var crossings = form.Terms.Length > 0 ? Crossings(form) : [];
        if (crossings.Count == 0)
        {
            foreach (var equation in form.Equations.Concat(form.Terms.Where(term => term.HasPencil).Select(term => term.Pencil)))
            {
                var ratio = equation.Magnitude(equation.PartWeights(0)) / equation.Magnitude(equation.PartWeights(1));
                if (double.IsNormal(ratio))
                    crossings.Add(ratio);
            }
        }

        crossings.Sort();
        return crossings.Count == 0 ? new(1, 1) : new(crossings[0], crossings[^1]);
    }

    /// <summary>Walks out along a ray, and notes where the largest of the constant, linear and nonlinear parts changes.</summary>
    private static List<double> Crossings(Form form)
    {
        var norms = new double[form.Terms.Length + 2];
        for (var part = 0; part < norms.Length; part++)
            norms[part] = form.Large.Magnitude(form.Large.PartWeights(part));

        var crossings = new List<double>();
        var previous = -1;
        for (var octave = -Octaves; octave <= Octaves; octave++)
        {
            var lambda = Complex.FromPolarCoordinates(Math.ScaleB(1, octave), 1);
            var (leader, largest) = (-1, 0.0);
            for (var part = 0; part < norms.Length; part++)
            {
                var size = norms[part] * (part == 0 ? 1 : part == 1 ? lambda : form.Terms[part - 2].Value(lambda)).Magnitude;
                if (!(size <= largest))
                    (leader, largest) = (part, double.IsFinite(size) ? size : double.PositiveInfinity);
            }

            if (!double.IsNormal(largest))
                continue;
            if (previous >= 0 && leader != previous)
                crossings.Add(lambda.Magnitude);
            previous = leader;
        }

        return crossings;
    }
}

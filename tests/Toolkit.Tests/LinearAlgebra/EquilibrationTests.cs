using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class EquilibrationTests
{
    private static readonly Dictionary<string, Func<Coefficient>> Samples = new()
    {
        ["full"] = () => Coefficient.Of(Draw<Complex>(30, 30, 1)),
        ["chain"] = () => Laplacian(2000),
        ["short chain"] = () => Laplacian(20),
        ["plane"] = () => Laplacian(30, 30),
        ["diagonal"] = () => Coefficient.Identity(50),
        ["random band"] = () => Fill(300, Band(300, 2, 2), complex: true, seed: 2),
    };

    public static TheoryData<string> Names { get; } = [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_well_scaled_matrix_is_left_alone_and_comes_back_from_any_units(string name)
    {
        var a = Samples[name]();
        Assert.Null(Equilibration.Of([(3, a)]));

        var spoiled = a.Scaled(Scales(a.RowCount, 12, 1), Scales(a.RowCount, 12, 2));
        var (rows, columns) = Equilibration.Of([(1, spoiled)])!.Value;
        Assert.All(rows.Concat(columns), factor => Assert.True(double.IsPow2(factor)));
        var restored = spoiled.Scaled(rows, columns);
        Assert.Null(Equilibration.Of([(1, restored)]));

        // Equal sums are not enough: no entry may have been lost beside the others.
        double[] ratios = [.. Entries(a).Select(entry => restored[entry.Row, entry.Column].Magnitude / entry.Value.Magnitude)];
        Assert.InRange(ratios.Max() / ratios.Min(), 1, 1000);
    }

    [Fact]
    public void Symmetry_is_kept()
    {
        var units = Array.ConvertAll(Scales(400, 12, 3), unit => Math.ScaleB(1, Math.ILogB(unit)));
        var (k, m) = (Laplacian(20, 20).Scaled(units, units), Coefficient.Identity(400).Scaled(units, units));
        var (rows, columns) = Equilibration.Of([(1, k), (0.1, m)])!.Value;
        Assert.True(k.Scaled(rows, columns).IsSymmetric);
        Assert.Null(Equilibration.Of([(1, k.Scaled(rows, columns))]));
    }

    [Fact]
    public void Empty_lines_and_triangles_do_not_run_away()
    {
        var triangle = Fill(200, Band(200, 0, 199).Where(place => place.Row != 50 && place.Column != 70), complex: false, seed: 4);
        var units = Scales(200, 3, 5);
        var (rows, columns) = Equilibration.Of([(1, triangle.Scaled(units, Scales(200, 0, 0)))])!.Value;
        Assert.All(rows.Concat(columns), factor => Assert.InRange(factor, 1e-9, 1e9));
    }

    [Fact]
    public void Negligible_entries_do_not_spoil_the_scaling()
    {
        var kernel = Coefficient.Of(Dense<double>.Create(40, 40, (i, j) => Math.Exp(-0.4 * (i - j) * (i - j))));
        var spoiled = kernel.Scaled(Scales(40, 6, 6), Scales(40, 0, 0));
        var (rows, columns) = Equilibration.Of([(1, spoiled)])!.Value;
        Assert.InRange(spoiled.Scaled(rows, columns).ToRealMatrix().ConditionNumber(), 1, 30 * kernel.ToRealMatrix().ConditionNumber());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_boundary_in_other_units_is_mended_in_a_large_matrix(bool symmetric)
    {
        var (units, ones) = (Scales(50_000, 0, 0), Scales(50_000, 0, 0));
        units[^1] = 1e-11;
        var spoiled = Laplacian(50_000).Scaled(units, symmetric ? units : ones);
        var (rows, columns) = Equilibration.Of([(1, spoiled)])!.Value;
        double[] sizes = [.. Entries(spoiled.Scaled(rows, columns)).Select(entry => entry.Value.Magnitude)];
        Assert.InRange(sizes.Max() / sizes.Min(), 1, 100);
    }
}

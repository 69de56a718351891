using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace Twopar.Cli.Tests;

/// <summary>The sweep command on diag(p, 1 − p, 3 + p²), whose modes are known in closed form.</summary>
public sealed class SweepTests : IDisposable
{
    private const string Equation = "A + p*B + p^2*C - lambda*I";

    private static readonly Func<double, double>[] Curves = [p => p, p => 1 - p, p => 3 + (p * p)];

    private readonly Scratch scratch = new();

    public SweepTests() =>
        scratch.With(("A.csv", "0,0,0\n0,1,0\n0,0,3\n"), ("B.csv", "1,0,0\n0,-1,0\n0,0,0\n"), ("C.csv", "0,0,0\n0,0,0\n0,0,1\n"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Modes_keep_their_curves_with_slopes_columns_and_marks()
    {
        var json = Sweep("--all --vary p=-1:2:8 --column twice=2*re(lambda) --column more=twice+p*slope --mark twice-1.5 --json")
            .Succeeded().Json;
        var rows = Rows(json);
        Assert.Equal((24, "p"), (rows.Count, json.GetProperty("parameter").GetString()));
        foreach (var mode in rows.GroupBy(row => row.Mode))
        {
            var curve = Assert.Single(Curves, curve => mode.All(row => Math.Abs(curve(row.Value) - row.Lambda.Real) < 1e-12));
            Assert.All(mode, row => Assert.Equal(
                (2 * curve(row.Value)) + (row.Value * (curve(row.Value + 0.5) - curve(row.Value - 0.5))),
                row.Json.GetProperty("columns").GetProperty("more")[0].GetDouble(),
                1e-9));
        }

        var marks = json.GetProperty("marks").EnumerateArray().Select(mark => Math.Round(mark.GetProperty("value").GetDouble(), 10));
        Assert.Equal([0.25, 0.75], marks.Order());
    }

    [Fact]
    public void The_target_and_the_radius_may_move_with_the_scalar()
    {
        var rows = Rows(Sweep("--near 3+p^2 --radius p/10 --vary p=1:100:3 --log --json").Succeeded().Json);
        Assert.Equal([(1, 4), (10, 103), (100, 10003)], rows.Select(row => (Math.Round(row.Value, 9), Math.Round(row.Lambda.Real, 6))));
    }

    [Fact]
    public void Several_equations_give_their_parameters_names_to_expressions()
    {
        var line = "sweep --equation A+p*B-s*I --equation C+s*I-t*I --parameters s,t --all --vary p=4,5 --column gap=re(t-s) --json";
        var rows = Rows(Outcome.Of(line, scratch.Folder).Succeeded().Json);
        var gaps = rows.Select(row => Math.Round(row.Json.GetProperty("columns").GetProperty("gap").GetDouble(), 9));
        Assert.Equal([.. Enumerable.Repeat(0.0, 12), .. Enumerable.Repeat(1.0, 6)], gaps.Order());
    }

    [Fact]
    public void A_condition_keeps_rows_of_the_table_the_CSV_and_the_plot()
    {
        var outcome = Sweep(
            "--all --vary p=2,3,4 --where re(lambda)<0 --mark re(lambda)+1.5 --out", scratch["out.csv"], "--plot", scratch["out.svg"]);
        Assert.Contains("in 3 rows, without the 6 that --where leaves out", outcome.Succeeded().Out, StringComparison.Ordinal);
        Assert.Contains("2.500000000", outcome.Out, StringComparison.Ordinal);

        var lines = File.ReadAllLines(scratch["out.csv"]).Select(line => line.Split(',')).ToList();
        Assert.Equal(["value", "mode", "lambda_re", "lambda_im", "slope_re"], lines[0][..5]);
        Assert.Equal([-1, -2, -3], lines.Skip(1).Select(line => Math.Round(double.Parse(line[2], CultureInfo.InvariantCulture), 12)));

        var texts = XDocument.Load(scratch["out.svg"]).Descendants()
            .Where(node => node.Name.LocalName == "text").Select(node => node.Value);
        Assert.Equal(
            ["Re λ", "mode 1", "p", "re(lambda)+1.5 = 0"], texts.Where(text => char.IsLetter(text[0])).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("out.mat")]
    [InlineData("out.npz")]
    public void A_binary_file_has_each_rows_vector(string name)
    {
        Sweep("--all --vary p=2,3 --out", scratch[name]).Succeeded();
        var file = MatrixSet.Load(scratch[name]);
        var (values, lambdas, vectors) = (Entries("value"), Entries("lambda"), file["X"].ToComplexMatrix());
        Assert.Equal((3, 6), (vectors.RowCount, vectors.ColumnCount));
        Assert.All(Enumerable.Range(0, 6), k =>
            Assert.Equal(Curves[vectors.Column(k).AbsoluteMaximumIndex()](values[k].Real), lambdas[k].Real, 1e-12));
        Assert.False(Path.Exists(scratch[name + ".partial"]));

        Complex[] Entries(string variable) => [.. file[variable].ToComplexMatrix().Enumerate()];
    }

    [Theory]
    [InlineData("out.json")]
    [InlineData("out.npz")]
    public void Resuming_does_not_replace_the_finished_file_of_another_sweep(string name)
    {
        Sweep("--all --vary p=2,3 --resume --out", scratch[name]).Succeeded();
        Sweep("--all --vary p=2,3 --resume --out", scratch[name]).Succeeded();
        Sweep("--all --vary p=2,4 --resume --out", scratch[name]).Refused("another problem or sweep");
        scratch.With(("C.csv", "0,0,0\n0,0,0\n0,0,2\n"));
        Sweep("--all --vary p=2,3 --resume --out", scratch[name]).Refused("another problem or sweep");
        Assert.False(Path.Exists(scratch[name + ".partial"]));
    }

    [Theory]
    [InlineData("p=0,1,2")]
    [InlineData("p=-1,0,1")]
    public void A_point_that_fails_is_reported_and_the_sweep_goes_on(string values)
    {
        var outcome = Outcome.Of($"sweep --equation A+B/p-lambda*I --all --json --vary {values}", scratch.Folder);
        Assert.Equal(ExitCode.Failed, outcome.Exit);
        Assert.Contains("Not converged at 1 of 3 points. At p = 0", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(6, Rows(outcome.Json).Count);
    }

    [Theory]
    [InlineData("--all --vary p", "p=0:2:11")]
    [InlineData("--all --vary p=0:1", "p=0:2:11")]
    [InlineData("--all --vary p=0:1:0.5", "number of points")]
    [InlineData("--all --vary p=0:1:1e9", "1000000")]
    [InlineData("--all --vary p=1:1:5", "empty")]
    [InlineData("--all --vary p=0:inf:5", "finite real")]
    [InlineData("--all --vary p=1,2 --log", "--log")]
    [InlineData("--all --vary q=1,2 --set p=1", "no such scalar")]
    [InlineData("--all --vary p=1,2 --set p=1", "--set and --vary")]
    [InlineData("--near 0 --radius 2-p --vary p=1,3", "At p = 3: --radius")]
    [InlineData("--near q --vary p=1,3", "q has no value")]
    [InlineData("--near 0 --method newton --vary p=1,3", "Leave out --method")]
    [InlineData("--all --vary p=1,2 --mark lambda", "may be complex")]
    [InlineData("--all --vary p=1,2 --where lambda<1", "In --where")]
    [InlineData("--all --vary p=1,2 --column value=p", "saved files use")]
    [InlineData("--all --vary p=1,2 --column a,b=p", "letters and digits")]
    [InlineData("--all --vary p=1,2 --certify", "sweep has no option --certify")]
    [InlineData("--all --vary p=1,2 --y p", "--plot")]
    [InlineData("--all --vary p=1,2 --resume", "--out")]
    [InlineData("--all --vary p=1,2 --out sweep.txt", ".npz")]
    public void Bad_input_is_refused_with_its_cause(string line, string cause) => Sweep(line).Refused(cause);

    [Fact]
    public void An_axis_leaves_out_the_values_beside_a_pole_but_not_a_curve_that_just_grows()
    {
        var places = Enumerable.Range(0, 200).Select(k => 1e-3 + (k / 200.0)).ToList();
        Assert.InRange(AxisRange.Around(places.Select(x => 1 / x)).Most, 4, 20);
        Assert.InRange(AxisRange.Around(places.Select(x => Math.Pow(x, 4))).Most, 0.98, 1.1);
    }

    [Fact]
    public void The_time_left_follows_from_the_pace_of_this_run()
    {
        var (clock, bar) = (new Clock(), new Bar());
        var left = new TimeLeft(bar, total: 100, resumed: 50, clock);
        clock.Seconds = 60;
        left.Advance();
        left.Advance();
        Assert.Equal(new("52 of 100 points, 24 min left", 0.52), bar.Last);
    }

    private static List<(double Value, int Mode, Complex Lambda, JsonElement Json)> Rows(JsonElement json) =>
    [
        .. json.GetProperty("points").EnumerateArray().SelectMany(
            point => point.GetProperty("eigenvalues").EnumerateArray(),
            (point, row) => (point.GetProperty("value").GetDouble(), row.GetProperty("mode").GetInt32(),
                Outcome.ComplexOf(row.GetProperty("lambda")), row)),
    ];

    private Outcome Sweep(string line, params string[] more) =>
        Outcome.Of("sweep " + line, [.. more, scratch.Folder, "--equation", Equation]);

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }

    private sealed class Bar : IProgress<SolveProgress>
    {
        public SolveProgress Last { get; private set; }

        public void Report(SolveProgress value) => Last = value;
    }
}

using OxyPlot;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>The picture of a sweep: a curve of its own colour for each mode, with the marks on it.</summary>
internal sealed class SweepPlot
{
    /// <summary>A logarithmic axis needs so many decades to have two labels.</summary>
    private const double LeastDecades = 2;

    private readonly Sweep sweep;
    private readonly SweepView view;
    private readonly bool isLogarithmic;

    /// <summary>The rows that are shown, each with the place of its point.</summary>
    private readonly List<(int Place, ModePoint Row)> shown;

    private SweepPlot(Sweep sweep, SweepView view, bool isLogarithmic)
    {
        (this.sweep, this.view) = (sweep, view);
        shown = [.. sweep.Points.SelectMany((point, place) => point.Eigenvalues.Where(view.Shows).Select(row => (place, row)))];
        this.isLogarithmic = isLogarithmic && IsOverScalar && sweep.Points[0].Value > 0
            && Math.Abs(Math.Log10(sweep.Points[^1].Value / sweep.Points[0].Value)) >= LeastDecades;
    }

    private bool IsOverScalar => view.X.Name == sweep.Parameter;

    public static void Save(string path, Sweep sweep, SweepJob job, bool isLogarithmic, Terminal terminal)
    {
        var plot = new SweepPlot(sweep, job.View, isLogarithmic);
        var heights = job.View.Y is { } chosen ? [chosen] : plot.Parts(job.Input.Eigenvalue ?? "λ");
        var charts = heights.ConvertAll(plot.Draw);
        Figure.Save(path, charts.ConvertAll(item => item.Chart), terminal.Cancellation);
        if (charts.Max(item => item.Outside) is > 0 and var outside)
            terminal.Tell($"The plot's range leaves out {Wording.Count(outside, "far row")}. Choose the rows with --where.");
    }

    /// <summary>The parts of the eigenvalue, but for one that is zero within the bounds throughout.</summary>
    private List<SweepColumn> Parts(string lambda)
    {
        List<SweepColumn> both =
            [new($"Re {lambda}", true, row => row.Lambda.Real), new($"Im {lambda}", true, row => row.Lambda.Imaginary)];
        var telling = both.FindAll(part => shown.Exists(item => part.Value(item.Row).Magnitude > item.Row.ErrorBound));
        return telling.Count > 0 ? telling : both;
    }

    private (Chart Chart, int Outside) Draw(SweepColumn y)
    {
        var spots = shown.ConvertAll(item => new Spot(item.Place, item.Row.Mode, Across(item.Row), y.Value(item.Row).Real));
        var across = ScalarRange() ?? AxisRange.Around(spots.Select(spot => spot.X));
        var up = AxisRange.Around(spots.Select(spot => spot.Y));
        var chart = new Chart("", view.X.Name, y.Name).XRange(across.Least, across.Most).YRange(up.Least, up.Most);
        if (isLogarithmic)
            chart.WithDecadesAcross();

        var modes = spots.GroupBy(spot => spot.Mode).OrderBy(mode => mode.Key).ToList();
        foreach (var (k, mode) in modes.Index())
        {
            var (name, pieces) = (modes.Count <= Chart.CurveColours ? $"mode {mode.Key}" : null, Pieces(mode, across, up));
            chart.Line(name, pieces.SelectMany(piece => piece.Append((double.NaN, double.NaN))), Chart.CurveColour(k));
            var lone = pieces.Where(piece => piece.Count == 1).Select(piece => new Complex(piece[0].X, piece[0].Y));
            chart.Points(null, lone, Chart.CurveColour(k), MarkerType.Circle);
        }

        foreach (var (k, marks) in sweep.Marks.Where(mark => view.Shows(mark.Point)).GroupBy(mark => mark.Name, mark => mark.Point).Index())
            chart.Points($"{marks.Key} = 0", marks.Select(Place), OxyColors.Black, Chart.Marker(k), isFilled: false);
        var incomplete = shown.Where(item => sweep.Points[item.Place].Reason is not null).Select(item => Place(item.Row));
        chart.Points("incomplete point", incomplete, OxyColors.Gray, MarkerType.Cross, isFilled: false);
        return (chart, spots.Count(spot => across.Side(spot.X) != 0 || up.Side(spot.Y) != 0));

        Complex Place(ModePoint row) => new(Across(row), y.Value(row).Real);
    }

    /// <summary>A mode's unbroken parts. It breaks where a point is not shown, and where it passes through infinity.</summary>
    private static List<List<(double X, double Y)>> Pieces(IEnumerable<Spot> mode, AxisRange across, AxisRange up)
    {
        List<List<(double X, double Y)>> pieces = [];
        Spot? last = null;
        foreach (var spot in mode.Where(spot => double.IsFinite(spot.X) && double.IsFinite(spot.Y)))
        {
            if (last is not { } before || before.Place + 1 != spot.Place
                || across.Side(before.X) * across.Side(spot.X) < 0 || up.Side(before.Y) * up.Side(spot.Y) < 0)
            {
                pieces.Add([]);
            }

            pieces[^1].Add((spot.X, spot.Y));
            last = spot;
        }

        return pieces;
    }

    private double Across(ModePoint row) => Scaled(view.X.Value(row).Real);

    private double Scaled(double x) => isLogarithmic ? Math.Log10(x) : x;

    /// <summary>The whole range of the scalar, if that is the horizontal axis.</summary>
    private AxisRange? ScalarRange() => IsOverScalar && sweep.Points.Count > 1
        ? new(Scaled(sweep.Points.Min(point => point.Value)), Scaled(sweep.Points.Max(point => point.Value)))
        : null;

    private readonly record struct Spot(int Place, int Mode, double X, double Y);
}

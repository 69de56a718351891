using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Twopar.Cli;

/// <summary>One pair of labelled axes with a legend below, in the style that all of the tool's plots share.</summary>
internal sealed class Chart
{
    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    /// <summary>Darker and lighter ones that go with those, for the many curves of a sweep.</summary>
    private static readonly string[] FurtherColours = ["#332288", "#882255", "#999933", "#444444", "#8C564B", "#AA4499"];

    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private readonly Axis x = new LinearAxis { Position = AxisPosition.Bottom, IntervalLength = 56 };
    private readonly Axis y = new LinearAxis { Position = AxisPosition.Left, IntervalLength = 30 };
    private readonly bool isLogarithmic;

    /// <param name="title">What it shows.</param>
    /// <param name="xLabel">The horizontal axis.</param>
    /// <param name="yLabel">The vertical axis.</param>
    /// <param name="isLogarithmic">Whether the vertical axis counts decades, as for errors.</param>
    public Chart(string title, string xLabel, string yLabel, bool isLogarithmic = false)
    {
        Model = new PlotModel
        {
            Title = Plain(title),
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new(8, 8, 22, 4),
        };
        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 12,
            LegendMargin = 2,
            LegendPadding = 4,
            LegendLineSpacing = 3,
        });
        AddAxis(x, xLabel);
        AddAxis(y, yLabel);
        this.isLogarithmic = isLogarithmic;
        if (isLogarithmic)
            CountDecades(y);
    }

    /// <summary>How many curves <see cref="CurveColour"/> tells apart.</summary>
    public static int CurveColours => Colours.Length + FurtherColours.Length;

    public PlotModel Model { get; }

    public static OxyColor Colour(int index) => OxyColor.Parse(Colours[index % Colours.Length]);

    /// <summary>One of twelve colours, of which the first are those of <see cref="Colour"/>.</summary>
    public static OxyColor CurveColour(int index) =>
        index / Colours.Length % 2 == 0 ? Colour(index) : OxyColor.Parse(FurtherColours[index % Colours.Length]);

    public static MarkerType Marker(int index) => Markers[index % Markers.Length];

    /// <summary>A line through points. It has a gap wherever a point is not finite. Without a name it stays out of the legend.</summary>
    public Chart Line(
        string? name,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        MarkerType marker = MarkerType.None,
        LineStyle style = LineStyle.Solid)
    {
        var series = new LineSeries
        {
            Title = name is null ? null : Plain(name),
            Color = colour,
            LineStyle = style,
            StrokeThickness = colour == OxyColors.Gray ? 1.2 : 1.7,
            MarkerType = marker,
            MarkerSize = 3,
            MarkerFill = colour,
            MinimumSegmentLength = 1,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(points.Select(Place));
        Model.Series.Add(series);
        return this;
    }

    /// <summary>Marks points. If there are none, the legend does not name them either.</summary>
    public Chart Points(string? name, IEnumerable<Complex> points, OxyColor colour, MarkerType marker, bool isFilled = true)
    {
        var series = new LineSeries
        {
            Color = OxyColors.Transparent,
            StrokeThickness = 0,
            Title = name is null ? null : Plain(name),
            MarkerType = marker,
            MarkerSize = MarkerSize(marker, isFilled),
            MarkerFill = isFilled ? colour : OxyColors.Undefined,
            MarkerStroke = colour,
            MarkerStrokeThickness = 1.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(points.Where(Complex.IsFinite).Select(z => new DataPoint(z.Real, z.Imaginary)));
        if (series.Points.Count > 0)
            Model.Series.Add(series);
        return this;
    }

    public Chart Circle(string? name, Complex center, double radius, OxyColor colour)
    {
        const int Sides = 180;
        var corners = Enumerable.Range(0, Sides + 1).Select(k => center + Complex.FromPolarCoordinates(radius, Math.Tau * k / Sides));
        return Line(name, corners.Select(z => (z.Real, z.Imaginary)), colour, style: LineStyle.Dash);
    }

    /// <summary>Dashed lines across the vertical range, which must have been set.</summary>
    public Chart Verticals(string name, IReadOnlyList<double> positions, OxyColor colour)
    {
        var strokes = positions.SelectMany(at => new[] { (at, y.Minimum), (at, y.Maximum), (at, double.NaN) });
        return positions.Count == 0 ? this : Line(name, strokes, colour, style: LineStyle.Dash);
    }

    /// <summary>Colours a window by a function's values, from so many samples along each side, with a scale beside it.</summary>
    public Chart Shade(Window window, int samples, Func<Complex, double> function)
    {
        var values = new double[samples, samples];
        for (var i = 0; i < samples; i++)
            for (var j = 0; j < samples; j++)
                values[i, j] = function(window.At(i / (samples - 1.0), j / (samples - 1.0)));
        Model.Series.Add(new HeatMapSeries { X0 = window.Left, X1 = window.Right, Y0 = window.Bottom, Y1 = window.Top, Data = values });
        Model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = OxyPalettes.Viridis(48),
            IntervalLength = 42,
            MinorTickSize = 0,
        });
        return this;
    }

    public Chart XRange(double least, double most)
    {
        (x.Minimum, x.Maximum) = (least, most);
        return this;
    }

    public Chart YRange(double least, double most)
    {
        (y.Minimum, y.Maximum) = isLogarithmic ? (Math.Log10(least), Math.Log10(most)) : (least, most);
        return this;
    }

    /// <summary>Labels the horizontal axis as one that holds logarithms.</summary>
    public Chart WithDecadesAcross()
    {
        CountDecades(x);
        x.MinimumRange = 0;
        return this;
    }

    /// <summary>Puts the horizontal ticks on whole numbers, as for steps.</summary>
    public Chart WithWholeSteps()
    {
        (x.MinimumMajorStep, x.MinimumRange) = (1, 2);
        return this;
    }

    /// <summary>Text that OxyPlot will not read as its markup for indices, ^{…} and _{…}, and that XML can hold.</summary>
    private static string Plain(string text) => Wording.Printable(text).Replace('{', '(').Replace('}', ')');

    /// <summary>Sizes at which the markers look alike in weight.</summary>
    private static double MarkerSize(MarkerType marker, bool isFilled) => marker switch
    {
        MarkerType.Plus => 7,
        MarkerType.Circle or MarkerType.Square when isFilled => 3.2,
        _ => 4.5,
    };

    /// <summary>Labels an axis that holds logarithms with powers of ten, of which it always shows two or more.</summary>
    private static void CountDecades(Axis axis)
    {
        axis.LabelFormatter = decade => Math.Round(decade) == 0 ? "1" : Wording.Invariant($"1e{decade:0}");
        (axis.MinimumMajorStep, axis.MinimumRange) = (1, 2.2);
    }

    private static string Tick(double value, double step)
    {
        if (Math.Abs(value) < 1e-6 * step)
            return "0";
        var isModerate = Math.Abs(value) is >= 1e-3 and < 1e6;
        return value.ToString(isModerate ? "0.##########" : "0.##########e0", CultureInfo.InvariantCulture);
    }

    private void AddAxis(Axis axis, string label)
    {
        axis.Title = Plain(label);
        axis.AxisTitleDistance = 6;
        axis.MinorTickSize = 0;
        axis.TicklineColor = OxyColors.Gray;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(235, 235, 235);
        axis.MinimumPadding = axis.MaximumPadding = 0.03;
        axis.LabelFormatter = value => Tick(value, axis.ActualMajorStep);
        Model.Axes.Add(axis);
    }

    private DataPoint Place((double X, double Y) point)
    {
        // An error of exactly zero is drawn just below the unit roundoff.
        var height = isLogarithmic ? Math.Log10(point.Y == 0 ? 1e-17 : point.Y) : point.Y;
        return double.IsFinite(point.X) && double.IsFinite(height) ? new(point.X, height) : DataPoint.Undefined;
    }
}

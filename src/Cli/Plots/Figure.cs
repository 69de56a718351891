using OxyPlot;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>Charts side by side in one SVG file, on white and as wide as a README.</summary>
internal static class Figure
{
    private const double Width = 880;
    private const double RowHeight = 380;

    /// <summary>Throws if a figure could not be saved there, so that this shows before the work.</summary>
    public static void EnsureWritable(string path)
    {
        if (!Path.GetExtension(path).Equals(".svg", StringComparison.OrdinalIgnoreCase))
            throw new TwoparException($"Cannot write {Wording.Quote(path)}: a plot is an SVG file. End the name in .svg.");
        AtomicFile.EnsureWritable(path);
    }

    /// <summary>Saves charts in rows of two. One that is left over takes its row's whole width.</summary>
    public static void Save(string path, IReadOnlyList<Chart> charts, CancellationToken cancellation)
    {
        using var buffer = new MemoryStream();
        var rows = (charts.Count + 1) / 2;
        using (var canvas = new SvgCanvas(buffer, Width, rows * RowHeight))
        {
            foreach (var (i, chart) in charts.Index())
                Render(chart.Model, canvas, Cell(i, charts.Count), path);
            canvas.Complete();
        }

        AtomicFile.Write(path, stream => stream.Write(buffer.ToArray()), cancellation);
    }

    private static OxyRect Cell(int index, int count)
    {
        var (row, column) = Math.DivRem(index, 2);
        var isAlone = column == 0 && index == count - 1;
        return new(column * Width / 2, row * RowHeight, isAlone ? Width : Width / 2, RowHeight);
    }

    private static void Render(PlotModel model, SvgCanvas canvas, OxyRect cell, string path)
    {
        IPlotModel plot = model;
        plot.Update(updateData: true);
        plot.Render(canvas, cell);

        // OxyPlot would otherwise draw its failure into the picture.
        if (model.GetLastPlotException() is { } failure)
            throw new TwoparException($"Cannot draw {path}: {failure.Message}", failure);
    }
}

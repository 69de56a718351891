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
    public static void Save(string path, IReadOnlyList<Chart> charts, CancellationToken cancellation) => AtomicFile.Write(path, stream =>
    {
        // The canvas closes the stream that it is given.
        using var buffer = new MemoryStream();
        using (var canvas = new Canvas(buffer, Width, RowHeight * ((charts.Count + 1) / 2)))
        {
            for (var i = 0; i < charts.Count; i++)
            {
                IPlotModel model = charts[i].Model;
                model.Update(updateData: true);
                model.Render(canvas, new OxyRect(i % 2 * Width / 2, i / 2 * RowHeight, i % 2 == 0 && i == charts.Count - 1 ? Width : Width / 2, RowHeight));

                // OxyPlot would otherwise draw its failure into the picture.
                if (charts[i].Model.GetLastPlotException() is { } failure)
                    throw new TwoparException($"Cannot draw {path}: {failure.Message}", failure);
            }

            canvas.Complete();
        }

        stream.Write(buffer.ToArray());
    }, cancellation);

    private sealed class Canvas(Stream stream, double width, double height)
        : SvgRenderContext(stream, width, height, isDocument: true, new PdfRenderContext(width, height, OxyColors.White), OxyColors.White, useVerticalTextAlignmentWorkaround: true)
    {
        /// <summary>Room for the widest of the usual fonts. OxyPlot's own measure gives Greek letters no width.</summary>
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            string.IsNullOrEmpty(text) ? OxySize.Empty : new(text.Length * fontSize * 0.6, fontSize * 1.15);

        /// <summary>OxyPlot puts the baseline at the foot of the measured box, so text is lifted by the depth of its descenders.</summary>
        public override void DrawText(
            ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
            HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
        {
            var (sin, cos) = double.SinCosPi(rotate / 180);
            base.DrawText(p + (new ScreenVector(sin, -cos) * (0.22 * fontSize)), text, c, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);
        }
    }
}

using OxyPlot;

namespace Twopar.Cli;

/// <summary>OxyPlot's SVG writer, with text that fits whichever font the viewer has. It closes the stream that it is given.</summary>
internal sealed class SvgCanvas(Stream stream, double width, double height) : SvgRenderContext(
    stream,
    width,
    height,
    isDocument: true,
    new PdfRenderContext(width, height, OxyColors.White),
    OxyColors.White,
    useVerticalTextAlignmentWorkaround: true)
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
        var lift = new ScreenVector(sin, -cos) * (0.22 * fontSize);
        base.DrawText(p + lift, text, c, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);
    }
}

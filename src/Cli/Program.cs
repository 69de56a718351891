using System.Text;
using Twopar.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;

using var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 14, leaveOpen: true);
using var error = new StreamWriter(Console.OpenStandardError(), utf8, leaveOpen: true) { AutoFlush = true };
var isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
var showsProgress = isCapable && !Console.IsErrorRedirected;
using var interruption = new Interruption(showsProgress ? error : null);
return Tool.Run(args, new Terminal(output, error)
{
    ShowsProgress = showsProgress,
    ShowsStyles = isCapable && !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
    Cancellation = interruption.Token,
});

using System.Text;
using Twopar.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;

// Tool.Run flushes this, where a full disk can still be reported.
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 14);
var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
var isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
var showsProgress = isCapable && !Console.IsErrorRedirected;
var isOnScreen = isCapable && !Console.IsOutputRedirected;
using var interruption = new Interruption(showsProgress ? error : null);
var code = Tool.Run(args, new Terminal(output, error)
{
    ShowsProgress = showsProgress,
    ShowsStyles = isOnScreen && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
    Cancellation = interruption.Token,
});

// On Unix the runtime switches a terminal's keypad to application mode, and never back.
if (isOnScreen && !OperatingSystem.IsWindows())
{
    output.Write("\e[?1l\e>");
    output.Flush();
}

return code;

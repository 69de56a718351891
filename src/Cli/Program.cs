using System.Text;
using Twopar.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;

// Tool.Run flushes the output, where a full disk can still be reported.
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 14);
var error = new ForgivingWriter(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
using var interruption = new Interruption(error);
var code = Tool.Run(args, new Terminal(output, error)
{
    ShowsProgress = Screen.ShowsProgress,
    ShowsStyles = Screen.ShowsStyles,
    Cancellation = interruption.Token,
});
Screen.RestoreKeypad();
return code == ExitCode.Interrupted ? interruption.Code : code;

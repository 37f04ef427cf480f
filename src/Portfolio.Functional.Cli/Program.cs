using System.Text;
using Portfolio.Functional.Cli;

var utf8 = new UTF8Encoding(false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true, NewLine = "\n" };
using var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true, NewLine = "\n" };
var fancy = Environment.GetEnvironmentVariable("NO_COLOR") is null or "" && Environment.GetEnvironmentVariable("TERM") != "dumb";
return Shell.Run(
    args,
    new(output, error, Console.OpenStandardInput, Environment.CurrentDirectory)
    {
        Width = Console.IsOutputRedirected || Console.WindowWidth < 40 ? Host.UsualWidth : Console.WindowWidth,
        Colour = fancy && !Console.IsOutputRedirected,
        ShowsProgress = !Console.IsErrorRedirected,
        AnimatesProgress = fancy,
    }
);

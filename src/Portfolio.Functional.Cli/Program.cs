using System.Text;
using Portfolio.Functional.Cli;

using var startup = StartupProfile.For(args);
NativeOutput.Divert();
var utf8 = new UTF8Encoding(false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;
using var guarded = new GuardedStream(Console.OpenStandardOutput);
using var output = new StreamWriter(guarded, utf8) { AutoFlush = true, NewLine = "\n" };
using var error = TextWriter.Synchronized(
    new StreamWriter(new GuardedStream(Console.OpenStandardError), utf8) { AutoFlush = true, NewLine = "\n" }
);
var fancy =
    Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
    && Environment.GetEnvironmentVariable("TERM") != "dumb";
var status = Shell.Run(
    args,
    new(output, error, Console.OpenStandardInput, Environment.CurrentDirectory)
    {
        Width = Console.IsOutputRedirected || Console.WindowWidth < 40 ? Host.UsualWidth : Console.WindowWidth,
        Colour = fancy && !Console.IsOutputRedirected,
        ShowsProgress = !Console.IsErrorRedirected,
        AnimatesProgress = fancy,
    }
);
startup?.Keep = status == 0;
if (guarded.Failure is null)
    return status;
error.WriteLine($"error: standard output cannot be written: {guarded.Failure}");
return 2;

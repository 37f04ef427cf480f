using System.CommandLine.Parsing;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Portfolio.Functional.Cli;

namespace Portfolio.Functional.Tests;

public sealed record Ran(string Command, int Status, string Output, string Error)
{
    public JsonElement Json =>
        Status == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException(ToString());

    public double Mean => Json.GetProperty("value").GetProperty("mean").GetDouble();

    public string[][] Solutions => Json.GetProperty("solutions").Deserialize<string[][]>()!;

    public override string ToString() =>
        $"$ portfolio {Command}\n{Error}{Output}{(Status == 0 ? "" : $"exit {Status}\n")}";
}

/// <summary>A scratch copy of the examples, and the shell run inside it.</summary>
public abstract class Sandbox : IDisposable
{
    protected Sandbox()
    {
        foreach (var file in Directory.GetFiles(Folders.Examples))
            File.Copy(file, At(Path.GetFileName(file)));
    }

    /// <summary>The arguments of each kind's example in the help.</summary>
    public static TheoryData<string> Examples
    {
        get
        {
            using var help = new StringWriter { NewLine = "\n" };
            _ = Shell.Run(["--help"], new(help, TextWriter.Null, () => Stream.Null, Folders.Examples));
            const string lead = "    portfolio solve ";
            return
            [
                .. help.ToString()
                    .Split('\n')
                    .Where(line => line.StartsWith(lead, StringComparison.Ordinal))
                    .Select(line => line[lead.Length..]),
            ];
        }
    }

    protected string Folder { get; } = Directory.CreateTempSubdirectory("portfolio-test").FullName;

    [ModuleInitializer]
    internal static void KeepSnapshotsTogether() => UseProjectRelativeDirectory("Snapshots");

    public void Dispose()
    {
        Directory.Delete(Folder, true);
        GC.SuppressFinalize(this);
    }

    protected string At(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return name;
    }

    protected Ran Run(string command, byte[]? input = null, bool colour = false)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var status = Shell.Run(
            [.. CommandLineParser.SplitCommandLine(command)],
            new(output, error, () => new MemoryStream(input ?? []), Folder) { Colour = colour }
        );
        return new(command, status, output.ToString(), error.ToString());
    }
}

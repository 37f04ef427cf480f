using System.Diagnostics;

namespace Portfolio.Functional.Tests;

/// <summary>No input is overwritten, and no result is lost.</summary>
public class Survival : Sandbox
{
    private const string Solve = "solve subset items.csv --size 2 -k 2";

    [LinuxFact]
    public void An_output_that_is_full_or_closed_still_leaves_the_files() =>
        Assert.All([">/dev/full", ">&-", ">/dev/full 2>/dev/full"], redirection =>
        {
            File.Delete(At("saved.json"));
            File.Delete(At("page.html"));
            using var process = Start($"{Solve} --out saved.json --report page.html {redirection}");
            Assert.DoesNotContain("Exception", process.StandardError.ReadToEnd());
            process.WaitForExit();
            Assert.True(process.ExitCode is 0 or 2 && File.Exists(At("saved.json")) && File.Exists(At("page.html")));
        });

    [LinuxFact]
    public void A_folder_as_standard_input_and_an_input_behind_it_are_refused() =>
        Assert.All([("< .", "standard input cannot be read"), ("--out items.csv < items.csv", "is an input")], given =>
        {
            using var process = Start($"solve subset - --size 2 -k 1 {given.Item1}");
            Assert.Contains(given.Item2, process.StandardError.ReadToEnd());
        });

    [LinuxFact]
    public void No_link_leads_an_output_to_an_input()
    {
        File.CreateSymbolicLink(At("alias.csv"), "items.csv");
        Directory.CreateSymbolicLink(At("here"), ".");
        Assert.All(["alias.csv", "here/items.csv", "here/here/alias.csv"], path =>
            Assert.Contains("is an input", Run($"{Solve} --out {path}").Error)
        );
        Assert.Contains("is an input", Run("solve subset here/alias.csv --size 2 -k 1 --out items.csv").Error);
    }

    // Ctrl-C and a request to terminate share one handler, and a test runner may have been started with Ctrl-C ignored.
    [LinuxFact]
    public void A_signal_is_acknowledged_and_the_best_so_far_is_saved()
    {
        Write(
            "many.csv",
            "id,mean,sd\n" + string.Concat(Enumerable.Range(0, 300).Select(e => $"e{e},{e % 17},{1 + e % 5}\n"))
        );
        using var process = Start(
            "solve subset many.csv --size 20 -k 150 --effort thorough --out saved.json >/dev/null"
        );
        Assert.StartsWith("read:", process.StandardError.ReadLine());
        Thread.Sleep(2000);
        Process.Start("/bin/sh", ["-c", $"kill -TERM {process.Id}"]).Dispose();
        Assert.StartsWith("notice: stopping", process.StandardError.ReadLine());
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        Assert.Contains("\"finished\": false", File.ReadAllText(At("saved.json")));
    }

    [Fact]
    public void A_saved_sense_is_followed_and_kept()
    {
        Write("costs.csv", "id,mean\na,3\nb,8");
        Write("both.csv", "solution,id,sense\n1,a,min\n2,b,min");
        Assert.Equal(3, Run("evaluate subset costs.csv --size 1 --portfolio both.csv --json --out again.json").Mean);
        Assert.Contains("\"sense\": \"min\"", File.ReadAllText(At("again.json")));
        Assert.Contains("chosen for low scores", Run("solve subset costs.csv --size 1 -k 2 --keep both.csv").Error);
        Assert.Contains(
            "no larger than 1e15",
            Run("pick --portfolio both.csv --values today.csv --absent 1e308 --json").Error
        );
    }

    private Process Start(string arguments) =>
        Process.Start(
            new ProcessStartInfo(
                "/bin/sh",
                [
                    "-c",
                    $"exec dotnet \"{Path.Combine(AppContext.BaseDirectory, "Portfolio.Functional.Cli.dll")}\" {arguments}",
                ]
            )
            {
                WorkingDirectory = Folder,
                RedirectStandardError = true,
            }
        )!;
}

using System.Diagnostics;
using System.Runtime.InteropServices;
using Spectre.Console;

namespace Portfolio.Functional.Cli;

/// <summary>
/// Follows a solve from the outside: its progress, its time limit and Ctrl-C. The clock starts when this is made. From
/// <see cref="Begin"/> until it is disposed, which is once the files are written, a first Ctrl-C only stops the search.
/// </summary>
internal sealed class Watch(double? limit, Host host) : IDisposable
{
    private const double MostSeconds = 2e6;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource _stop = new();
    private PosixSignalRegistration[] _signals = [];
    private volatile SolveStep<string>? _latest;
    private volatile bool _interrupted;

    public bool Interrupted => _interrupted;

    /// <summary>Starts to listen, and returns what the solve should obey.</summary>
    public CancellationToken Begin()
    {
        if (_signals.Length > 0)
            return _stop.Token;
        _signals = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM], signal =>
            PosixSignalRegistration.Create(signal, Interrupt)
        );
        if (limit - _clock.Elapsed.TotalSeconds is { } left)
        {
            if (left > 0)
                _stop.CancelAfter(TimeSpan.FromSeconds(Math.Min(left, MostSeconds)));
            else
                _stop.Cancel();
        }
        return _stop.Token;
    }

    /// <summary>Runs the steps to their end, and returns the last.</summary>
    public SolveStep<string> Follow(IEnumerable<SolveStep<string>> steps)
    {
        if (!host.ShowsProgress)
            return steps.Last();
        var solving = Task.Factory.StartNew(
            () => steps.Select(step => _latest = step).ToArray()[^1],
            TaskCreationOptions.LongRunning
        );
        bool Running() => !_interrupted && Task.WaitAny([solving], 50) < 0;
        while (Running())
        {
            if (_clock.Elapsed.TotalSeconds < 1)
                continue;
            if (host.AnimatesProgress)
                Animate(Running);
            else
                Report(Running);
        }
        return solving.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        foreach (var signal in _signals)
            signal.Dispose();
        _stop.Dispose();
    }

    // A second signal is left to end the process.
    private void Interrupt(PosixSignalContext context)
    {
        (context.Cancel, _interrupted) = (!_interrupted, true);
        if (!context.Cancel)
            return;
        host.Error.WriteLine(
            $"{(host.ShowsProgress ? "\n" : "")}notice: stopping, to value and save the best so far. Ctrl-C again abandons it."
        );
        _stop.Cancel();
    }

    private string Status() =>
        _latest is { } step ? $"best so far {Phrases.Number(step.ProvisionalValue)}" : "starting";

    private void Animate(Func<bool> running) =>
        AnsiConsole
            .Create(
                new()
                {
                    Out = new AnsiConsoleOutput(host.Error),
                    Ansi = AnsiSupport.Yes,
                    Interactive = InteractionSupport.Yes,
                }
            )
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                var task = context.AddTask(Status(), maxValue: 1);
                while (running())
                    (task.Value, task.Description) = (_latest?.Done ?? 0, $"{Status()} (Ctrl-C stops here)");
            });

    // Without escape codes, the line is rewritten after a carriage return.
    private void Report(Func<bool> running)
    {
        while (running())
            host.Error.Write($"\r[{new string('#', (int)(20 * (_latest?.Done ?? 0))), -20}] {Status(), -30}");
        host.Error.Write($"\r{"", 53}\r");
    }
}

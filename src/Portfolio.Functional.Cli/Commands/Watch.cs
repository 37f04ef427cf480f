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
    // A timer takes its delay in milliseconds, in 32 bits.
    private const double MostSeconds = 2e6;

    // Nor can it be trusted with a shorter delay than this.
    private const double TimerTick = 0.015;

    private const int PollMilliseconds = 50;
    private const double HurriedSeconds = 5;

    // A solve that is quicker than this shows no progress.
    private const double QuietSeconds = 1;
    private const int BarWidth = 20;
    private const int StatusWidth = 30;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource _stop = new();
    private PosixSignalRegistration[] _signals = [];
    private volatile Stage _latest = new(0, "starting");
    private volatile bool _interrupted;

    public bool Interrupted => _interrupted;

    /// <summary>Whether the limit is too short for checks that only inform.</summary>
    public bool IsHurried => limit < HurriedSeconds;

    /// <summary>Why the tightening of a bound has ended short of its aim.</summary>
    public string WhyUncertified() =>
        _interrupted ? "Ctrl-C came first"
        : _stop.IsCancellationRequested ? "the time limit came"
        : "no bound can be tightened further";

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
            if (left > TimerTick)
                _stop.CancelAfter(TimeSpan.FromSeconds(Math.Min(left, MostSeconds)));
            else
                _stop.Cancel();
        }
        return _stop.Token;
    }

    /// <summary>Runs the steps to their end, and returns the last.</summary>
    public SolveStep<string> Follow(IEnumerable<SolveStep<string>> steps) =>
        Follow(steps, step => new(step.Done, $"best so far {Phrases.Number(step.ProvisionalValue)}"));

    /// <summary>The same for results with ever tighter bounds. The bar is the share of the gain that is proved.</summary>
    public SolveResult<string> Follow(IEnumerable<SolveResult<string>> results) =>
        Follow(results, result =>
            new(result.CertifiedGain ?? 0, $"{Math.Floor(100 * result.CertifiedGain ?? 0)}% of the gain is proved")
        );

    private T Follow<T>(IEnumerable<T> steps, Func<T, Stage> show)
    {
        if (!host.ShowsProgress)
            return steps.Last();
        var solving = Task.Factory.StartNew(
            () =>
            {
                var last = default(T);
                foreach (var step in steps)
                    (last, _latest) = (step, show(step));
                return last ?? throw new UnreachableException("A solve has at least one step.");
            },
            TaskCreationOptions.LongRunning
        );
        bool Running() => !_interrupted && Task.WaitAny([solving], PollMilliseconds) < 0;
        while (Running())
        {
            if (_clock.Elapsed.TotalSeconds < QuietSeconds)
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
        if (_interrupted)
            return;
        _interrupted = true;
        context.Cancel = true;
        host.Error.WriteLine(
            $"{(host.ShowsProgress ? "\n" : "")}notice: stopping, to value and save the best so far. Ctrl-C again abandons it."
        );
        _stop.Cancel();
    }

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
                var task = context.AddTask(_latest.Status, maxValue: 1);
                while (running())
                {
                    task.Value = _latest.Done;
                    task.Description = $"{_latest.Status} (Ctrl-C stops here)";
                }
            });

    // Without escape codes, the line is rewritten after a carriage return.
    private void Report(Func<bool> running)
    {
        while (running())
        {
            var bar = new string('#', (int)(BarWidth * _latest.Done));
            host.Error.Write($"\r[{bar, -BarWidth}] {_latest.Status, -StatusWidth}");
        }
        var blank = new string(' ', BarWidth + "[] ".Length + StatusWidth);
        host.Error.Write($"\r{blank}\r");
    }

    private sealed record Stage(double Done, string Status);
}

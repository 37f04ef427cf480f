using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Why a request has no answer.</summary>
public enum FailureKind
{
    /// <summary>The data or an argument is wrong.</summary>
    Invalid,

    /// <summary>The data is sound, but no solution meets its constraints.</summary>
    Infeasible,

    /// <summary>The method or objective does not apply to this problem.</summary>
    NotApplicable,

    /// <summary>The request passes one of the <see cref="Limits"/>, or is too large for the method.</summary>
    TooLarge,

    /// <summary>A search met its work limit with neither a solution nor a proof that there is none.</summary>
    GaveUp,
}

/// <summary>One thing that is wrong, and where.</summary>
/// <param name="Message">The cause, in the caller's own element names.</param>
/// <param name="Field">The datum at fault, such as <c>p</c> or <c>cost</c>, when there is one.</param>
/// <param name="Index">The position, from 0, of the element or scenario at fault, when there is one.</param>
public sealed record Fault(string Message, string? Field = null, int? Index = null)
{
    private readonly Frozen<Interpretation> _readings = new([]);

    /// <summary>If the input is ambiguous, the likely ways to read it, with the likeliest first.</summary>
    public IReadOnlyList<Interpretation> Readings
    {
        get => _readings;
        init => _readings = new(value);
    }
}

/// <summary>One way to read an ambiguous input.</summary>
public sealed record Interpretation
{
    /// <summary>Pairs what the input would mean with the options that say so.</summary>
    public Interpretation(string description, params IEnumerable<string> arguments) =>
        (Description, Arguments) = (description, new Frozen<string>(arguments));

    /// <summary>What the input would mean, such as "the choices are tabu and anneal".</summary>
    public string Description { get; }

    /// <summary>The options to add, word by word as the command line takes them.</summary>
    public IReadOnlyList<string> Arguments { get; }
}

/// <summary>The typed error of every function here: a kind, and the faults found together.</summary>
public sealed record Failure
{
    /// <summary>Gathers faults of one kind.</summary>
    public Failure(FailureKind kind, IEnumerable<Fault> faults) => (Kind, Faults) = (kind, new Frozen<Fault>(faults));

    /// <summary>What sort of trouble this is; a program branches on it.</summary>
    public FailureKind Kind { get; }

    /// <summary>The faults in the order found. Collection stops at 50.</summary>
    public IReadOnlyList<Fault> Faults { get; }

    /// <summary>The faults' messages, one to a line, each followed by any readings that it offers.</summary>
    public string Message =>
        string.Join(
            '\n',
            Faults.SelectMany(fault =>
                fault
                    .Readings.Select(reading => $"If {reading.Description}: {string.Join(' ', reading.Arguments)}")
                    .Prepend(fault.Message)
            )
        );

    /// <summary>The same text as <see cref="Message"/>.</summary>
    public override string ToString() => Message;

    internal static Failure Invalid(string message, string? field = null) =>
        new(FailureKind.Invalid, [new(message, field)]);

    internal static Failure Infeasible(string message) => new(FailureKind.Infeasible, [new(message)]);

    internal static Failure NotApplicable(string message) => new(FailureKind.NotApplicable, [new(message)]);

    internal static Failure TooLarge(string message) => new(FailureKind.TooLarge, [new(message)]);

    internal static Failure GaveUp(string message) => new(FailureKind.GaveUp, [new(message)]);
}

/// <summary>Carries a fault in a user's function out of the depths of a search, to the call that can return it.</summary>
internal sealed class UserFunctionException(string message, string field, Exception? cause = null)
    : ArgumentException(message, cause)
{
    /// <summary>The position of the scenario at fault, if there is one.</summary>
    public int? Index { get; init; }

    public static Either<Failure, T> Catch<T>(Func<Either<Failure, T>> run)
    {
        try
        {
            return run();
        }
        catch (UserFunctionException fault)
        {
            return fault.AsFailure();
        }
    }

    private Failure AsFailure() => new(FailureKind.Invalid, [new(Message, field, Index)]);
}

using LanguageExt;

namespace Portfolio.Functional;

/// <summary>For a caller who would rather have an exception than a <see cref="Failure"/>.</summary>
public static class Throwing
{
    /// <summary>The value. A failure throws a <see cref="FailureException"/>, which holds it.</summary>
    public static T OrThrow<T>(this Either<Failure, T> outcome) =>
        outcome.IsRight ? (T)outcome : throw new FailureException((Failure)outcome);
}

/// <summary>A failure that was thrown. Its message is the failure's.</summary>
/// <param name="failure">What went wrong.</param>
public sealed class FailureException(Failure failure) : InvalidOperationException(failure.Message)
{
    /// <summary>The kind of trouble, and each fault.</summary>
    public Failure Failure { get; } = failure;
}

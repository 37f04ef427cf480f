using LanguageExt;

namespace Portfolio.Functional;

/// <summary>For a caller who would rather have an exception than a <see cref="Failure"/>.</summary>
public static class Throwing
{
    /// <summary>The value. A failure throws <see cref="InvalidOperationException"/> with its message.</summary>
    public static T OrThrow<T>(this Either<Failure, T> outcome) =>
        outcome.IsRight ? (T)outcome : throw new InvalidOperationException(((Failure)outcome).Message);
}

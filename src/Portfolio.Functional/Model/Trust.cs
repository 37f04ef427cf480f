namespace Portfolio.Functional;

/// <summary>How far an oracle's claim to have found the best solution can be believed.</summary>
internal enum Trust
{
    /// <summary>It is the library's own, and its ceilings are true.</summary>
    Proved,

    /// <summary>It rests on a user's function that is said to be exact, so a solve looks for evidence that it is not.</summary>
    Claimed,

    /// <summary>It rests on a user's function that is known not to be exact.</summary>
    Heuristic,
}

namespace Portfolio.Functional;

/// <summary>The work that may go on listing a problem's solutions and outcomes.</summary>
internal static class ListingLimits
{
    /// <summary>For a solve that can do without the list. It is enough for some thousand solutions of a small family.</summary>
    public const double InPassing = 4e7;

    /// <summary>For a method that cannot.</summary>
    public const double OnRequest = 6e8;

    /// <summary>For a proof on the list that is quicker than tightening its bound would be.</summary>
    public const double EasyProof = 3e7;
}

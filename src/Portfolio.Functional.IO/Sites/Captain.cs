namespace Portfolio.Functional.IO;

/// <summary>A person in a role that multiplies the score.</summary>
/// <param name="Id">The element.</param>
/// <param name="Person">The id of the same person in an ordinary slot.</param>
/// <param name="Role">Such as CPT.</param>
/// <param name="Slots">The names of the slots that it fits.</param>
/// <param name="Multiple">What the person's score is multiplied by.</param>
/// <param name="Cost">Its salary.</param>
internal sealed record Captain(string Id, string Person, string Role, string[] Slots, double Multiple, double Cost)
{
    /// <summary>What a captain's score is multiplied by where no contest says.</summary>
    public const double UsualMultiple = 1.5;

    /// <summary>DraftKings writes CPT. FanDuel writes MVP, which it may follow with the multiple.</summary>
    public static bool IsSlot(string slot) => slot == "CPT" || slot.StartsWith("MVP", StringComparison.Ordinal);
}

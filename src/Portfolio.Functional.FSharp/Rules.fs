namespace Portfolio.Functional.FSharp

type private Rules = Portfolio.Functional.Rule

/// A rule on a solution.
type Rule<'T> = Portfolio.Functional.Rule<'T>

/// Builds rules on a solution, for Family.require and Problem.require. The oracle stays exact under them.
[<RequireQualifiedAccess>]
module Rule =
    /// At most so many of the elements that match.
    let atMost (most: int) (matches: 'T -> bool) : Rule<'T> = Rules.AtMost(most, matches)

    /// At least so many of the elements that match.
    let atLeast (least: int) (matches: 'T -> bool) : Rule<'T> = Rules.AtLeast(least, matches)

    /// At most so many elements from any one group. An element whose group is None is not counted.
    let maxPer (most: int) (group: 'T -> 'Group) : Rule<'T> = Rules.MaxPer(most, group)

    /// Elements from at least so many groups. An element whose group is None is not counted.
    let minDistinct (least: int) (group: 'T -> 'Group) : Rule<'T> = Rules.MinDistinct(least, group)

    /// Each chosen trigger comes with at least so many of its companions.
    let implies (trigger: 'T -> bool) (least: int) (companion: 'T -> 'T -> bool) : Rule<'T> =
        Rules.Implies(trigger, least, fun first second -> companion first second)

    /// No chosen trigger comes with an element that it clashes with.
    let excludes (trigger: 'T -> bool) (clashes: 'T -> 'T -> bool) : Rule<'T> =
        Rules.Excludes(trigger, fun first second -> clashes first second)

    /// A total cost of at least so much.
    let minCost (least: float) (cost: 'T -> float) : Rule<'T> = Rules.MinCost(least, cost)

    /// The same rule, under a name for messages.
    let named (name: string) (rule: Rule<'T>) : Rule<'T> = rule.Named name

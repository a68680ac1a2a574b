namespace TankEdge.Planning.Goals;

/// <param name="Goal">Its key in the network file.</param>
/// <param name="Satisfaction">From 0 to 1.</param>
/// <param name="IsPursued">False for a goal that is only watched.</param>
public readonly record struct GoalOutcome(string Goal, double Satisfaction, bool IsPursued);

/// <summary>How one decision traded its goals off.</summary>
/// <param name="Subject"><see cref="Sewer"/> or <see cref="Plant"/>.</param>
/// <param name="Satisfaction">Of all pursued goals together.</param>
public sealed record Judgement(string Subject, DateTime Utc, double Satisfaction, IReadOnlyList<GoalOutcome> Goals)
{
    public const string Sewer = "sewer";
    public const string Plant = "plant";

    /// <summary>For the explanation of a plan.</summary>
    internal string Summary =>
        Goals.Where(goal => goal.IsPursued).OrderBy(goal => goal.Satisfaction).ToArray() is [var worst, ..]
            ? FormattableString.Invariant($"The goals are {Satisfaction * 100:0} % met; ")
                + FormattableString.Invariant($"least {InWords(worst.Goal)}, {worst.Satisfaction * 100:0} %.")
            : "No goal applies.";

    private static string InWords(string key) =>
        string.Concat(key.Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"))
            .Replace(" cod", " COD", StringComparison.Ordinal)
            .Replace(" tkn", " TKN", StringComparison.Ordinal);
}

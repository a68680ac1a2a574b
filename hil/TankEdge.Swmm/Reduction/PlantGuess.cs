using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Tells the outfalls that stand for treatment plants from those into a receiving water.</summary>
internal static partial class PlantGuess
{
    // Less sewage than this at an outfall is more likely a slip in the model than a plant.
    private const double SewageShareMin = 0.02;

    /// <param name="names">The user's choice. With none, it is guessed.</param>
    /// <exception cref="InputException">An outfall is unknown.</exception>
    public static Outfall[] Choose(InpModel model, IReadOnlyList<string> names)
    {
        Outfall[] outfalls = [.. model.Nodes.All.OfType<Outfall>()];
        Outfall Named(string name) =>
            model.Nodes.Find(name) as Outfall
            ?? throw new InputException(
                new Place("--plant"),
                $"The model has no outfall {Problem.Quote(name)}.",
                Spelling.Suggest(name, outfalls.Select(outfall => outfall.Name))
            );
        if (names.Count > 0)
            return [.. names.Select(Named).Distinct()];
        if (outfalls.Length == 0)
            model.Notes.Add("The model has no outfall, so nothing is treated");
        if (outfalls.Length <= 1)
            return outfalls;

        Outfall[] plants = Guess(new Drainage(model, []), outfalls);
        foreach (Outfall plant in plants)
            model.Notes.Add("Of the outfalls, these are taken for treatment plants; --plant names others", plant.Name);
        return plants;
    }

    // Sewage ends at a plant. In a model without any, the first of the rain shows the way.
    private static Outfall[] Guess(Drainage lowest, Outfall[] outfalls)
    {
        Outfall[] unlikeWaters = [.. outfalls.Where(outfall => !WaterName().IsMatch(outfall.Name))];
        Outfall[] named =
        [
            .. outfalls.Where(outfall => PlantName().IsMatch(outfall.Name) && !OverflowName().IsMatch(outfall.Name)),
        ];

        Outfall[] candidates = [.. unlikeWaters.Where(outfall => !OverflowName().IsMatch(outfall.Name))];
        double sewageM3s = outfalls.Sum(outfall => lowest.LoadAt(outfall).DryM3s);
        Outfall[] withSewage =
        [
            .. candidates.Where(outfall => lowest.LoadAt(outfall).DryM3s > SewageShareMin * sewageM3s),
        ];
        // A name such as Plant Creek counts only where nothing else tells.
        if (withSewage.Length > 0 || named.Intersect(unlikeWaters).Any())
            named = [.. named.Intersect(unlikeWaters)];
        if (named.Length + withSewage.Length > 0)
            return [.. outfalls.Intersect(named.Concat(withSewage))];
        Outfall[] withWater = [.. candidates.Where(outfall => lowest.LoadAt(outfall).WetM3s > 0)];
        return withWater.Length > 0
            ? withWater
            :
            [
                .. outfalls
                    .OrderByDescending(outfall => (candidates.Contains(outfall), lowest.LoadAt(outfall).WetM3s))
                    .Take(1),
            ];
    }

    [GeneratedRegex(
        "wwt[pwf]|wrrf|wpc[pf]|potw|plant|treat|works|kl(ä|ae|a)r(anlage|werk)|rwzi|rense|depura"
            + "|(?<![a-z])(st[pw]|wr[fp]|ara|ka|ste[pu]|edar|etar)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlantName();

    [GeneratedRegex(
        "(?<![a-z])[cs]so|overflow|bypass|spill|relief|emergency|(ü|ue)berlauf|entlast|overstort|overl(ø|oe)b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OverflowName();

    [GeneratedRegex(
        "river|creek|brook|(?<!up|down)stream|lake|ditch|harbou?r|vorflut",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WaterName();
}

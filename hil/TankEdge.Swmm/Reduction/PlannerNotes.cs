using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Where the planner's network differs from the model. That changes no volume of the model, only how well it is
/// steered.
/// </summary>
internal sealed class PlannerNotes
{
    private const int NamedMax = 8;

    private readonly OrderedDictionary<string, HashSet<Element>> elementsByNote = [];

    /// <param name="what">Continues "The planner's network", without a full stop.</param>
    public void Add(string what, Element? element = null)
    {
        elementsByNote.TryAdd(what, []);
        if (element is not null)
            elementsByNote[what].Add(element);
    }

    /// <summary>Hands them over, those first that concern the most water.</summary>
    public void RankInto(Notes notes, Drainage drainage)
    {
        double Share(Element element) => drainage.ShareAt(element as Node ?? ((Passage)element).From);
        string Named(Element element) =>
            $"{Problem.Quote(element.Name)} ({(Share(element) < 0.01 ? "under 1" : $"{Share(element) * 100:0}")} %)";
        notes.Add(
            "The planner's network is what the controllers believe: what it lacks changes how well they steer, and "
                + "not the model. A percentage is the share of the model's inflow in heavy rain that drains to a place"
        );
        foreach (
            (string what, HashSet<Element> elements) in elementsByNote.OrderByDescending(note =>
                note.Value.Select(Share).DefaultIfEmpty(-1).Max()
            )
        )
        {
            string names = string.Join(", ", elements.OrderByDescending(Share).Take(NamedMax).Select(Named));
            string more = elements.Count > NamedMax ? $" and {elements.Count - NamedMax} more" : "";
            notes.Add($"The planner's network {what}{(elements.Count > 0 ? ": " : "")}{names}{more}");
        }
    }
}

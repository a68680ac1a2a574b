using TankEdge.Control.Rules;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Rules;

/// <summary>What a premise reads: a node, a link or a gauge's row.</summary>
/// <param name="Quantity">Null for a link's timer.</param>
internal sealed record RuleInput(object Source, Quantity? Quantity);

/// <summary>A line that sets a link.</summary>
/// <param name="Branch">THEN or ELSE.</param>
internal sealed record RuleOutput(InpRow Row, string Branch, Passage Link)
{
    /// <summary>The words after the equals sign.</summary>
    public string Value => string.Join(' ', Row.Words.Skip(5)).ToUpperInvariant();

    public bool Uses(string keyword) => Value.StartsWith(keyword, StringComparison.Ordinal);
}

/// <summary>A rule, with the elements that it reads and sets.</summary>
internal sealed class ControlBlock(InpRow head)
{
    public InpRow Head => head;

    public string Name => head.Words[1];

    /// <summary>Those between its head and its actions.</summary>
    public List<InpRow> Premises { get; } = [];

    public InpRow? Priority { get; set; }

    public List<RuleInput> Inputs { get; } = [];

    public List<RuleOutput> Outputs { get; } = [];
}

/// <summary>
/// Takes a model's [CONTROLS] apart, by letting the rules bind to it and noting what each line asks for.
/// </summary>
internal sealed class ControlSection : IRuledModel
{
    private readonly InpModel model;
    private readonly List<(int Line, RuleInput Input)> asked = [];

    /// <summary>A faulty section counts as empty, with a note.</summary>
    public ControlSection(InpModel model)
    {
        this.model = model;
        try
        {
            _ = new ModelControls(ModelRules.LinesOf(model), this, ModelRules.TimingOf(model));
            Split();
        }
        catch (InputException refused)
        {
            Problem first = refused.Problems[0];
            model.Notes.Add($"No rule file is written, because of line {first.Place.Line}: {first.Cause.TrimEnd('.')}");
        }
    }

    /// <summary>The lines of the variables and expressions.</summary>
    public List<InpRow> Definitions { get; } = [];

    public List<ControlBlock> Rules { get; } = [];

    RuledLink IRuledModel.Link(string name, Place place)
    {
        Passage link = model.Links.NamedBy(new InpRow([name], place), 0);
        asked.Add((place.Line, new RuleInput(link, null)));
        return new RuledLink(link.Index, 1, IsSteered: false);
    }

    Func<double>? IRuledModel.Reader(Subject subject, string name, Quantity quantity, int hours, Place place)
    {
        InpRow row = new([name], place);
        object source = subject switch
        {
            Subject.Point => throw row.Refuse("SWMM has no POINT.", "Keep this rule in the site's own rules."),
            Subject.Node => model.Nodes.NamedBy(row, 0),
            Subject.Gage => model.Gauges.NamedBy(row, 0),
            _ => model.Links.NamedBy(row, 0),
        };
        asked.Add((place.Line, new RuleInput(source, quantity)));
        return null;
    }

    Func<double, double> IRuledModel.Curve(string name, Place place) =>
        model.CurveNamedBy(new InpRow([name], place), 0).At;

    Func<double> IRuledModel.Series(string name, Place place)
    {
        _ = model.SeriesNamedBy(new InpRow([name], place), 0);
        return () => 0;
    }

    private void Split()
    {
        ILookup<int, RuleInput> inputs = asked.ToLookup(entry => entry.Line, entry => entry.Input);
        string? branch = null;
        foreach (InpRow row in model.File["CONTROL"])
        {
            bool Is(string keyword) => row.Says(0, keyword);
            branch =
                Is("THEN") ? "THEN"
                : Is("ELSE") ? "ELSE"
                : Is("RULE") ? null
                : branch;
            if (Is("VARIABLE") || Is("EXPRESSION"))
            {
                Definitions.Add(row);
            }
            else if (Is("RULE"))
            {
                Rules.Add(new ControlBlock(row));
            }
            else if (Is("PRIORITY"))
            {
                Rules[^1].Priority = row;
            }
            else if (branch is not null)
            {
                Rules[^1].Outputs.Add(new RuleOutput(row, branch, model.Links.NamedBy(row, 2)));
            }
            else
            {
                Rules[^1].Premises.Add(row);
                Rules[^1].Inputs.AddRange(inputs[row.Place.Line].Distinct());
            }
        }
    }
}

using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>A link of a model, as its rules may set it.</summary>
/// <param name="Index">Its place among the model's settings.</param>
/// <param name="IsSteered">True if something else sets it, so that the rules only read it.</param>
public readonly record struct RuledLink(int Index, double SettingMax, bool IsSteered);

/// <summary>
/// A running SWMM model, as <see cref="ModelControls"/> need it. Names come in upper case. One that the model lacks is
/// an <see cref="InputException"/> at the place given.
/// </summary>
public interface IRuledModel
{
    RuledLink Link(string name, Place place);

    /// <summary>
    /// A function that reads a node, link or gauge in the model's units; null if SWMM has no such value for it. Timers
    /// and the clock are not asked for.
    /// </summary>
    /// <param name="hours">Those of <see cref="Quantity.Precipitation"/>.</param>
    Func<double>? Reader(Subject subject, string name, Quantity quantity, int hours, Place place);

    Func<double, double> Curve(string name, Place place);

    /// <summary>A function that gives a time series' present value.</summary>
    Func<double> Series(string name, Place place);
}

namespace TankEdge.Control.Aeration;

/// <summary>The oxygen set point that a site hands to a treatment plant's own control of its blowers.</summary>
/// <param name="OxygenMgL">Holds whenever no plan does, and in the safe outputs.</param>
/// <param name="MinMgL">No plan takes the set point lower.</param>
/// <param name="MaxMgL">No plan takes it higher.</param>
public sealed record AerationSettings(double OxygenMgL, double MinMgL, double MaxMgL);

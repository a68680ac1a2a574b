namespace TankEdge.Records.Monthly;

/// <summary>Factors on what a replay has to take on trust.</summary>
/// <param name="Spill">On the water that arrives while a tank spills.</param>
/// <param name="Volume">On the tanks' volumes.</param>
/// <param name="Flow">On the recorded outflows, and on the outlets with them.</param>
/// <param name="Throttle">On the flow through the fixed openings of the tanks that are controlled.</param>
internal sealed record Assumptions(double Spill = 1, double Volume = 1, double Flow = 1, double Throttle = 1);

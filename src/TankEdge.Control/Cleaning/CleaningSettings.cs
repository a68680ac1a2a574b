namespace TankEdge.Control.Cleaning;

/// <summary>A mixer that keeps solids in suspension. It must be under water to run.</summary>
public sealed record MixerSettings(double StartLevelM, double StopLevelM);

/// <summary>A gate or tipping bucket that flushes the floor once the tank has emptied.</summary>
/// <param name="FilledLevelM">A filling to this level leaves sediment, and so calls for a flush.</param>
/// <param name="EmptyLevelM">At or below this level the floor is clear of water.</param>
/// <param name="DurationS">How long the output stays on.</param>
public sealed record FlushingGateSettings(double FilledLevelM, double EmptyLevelM, double DurationS);

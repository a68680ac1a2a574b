namespace TankEdge.Core.Runoff;

/// <summary>Rain that has not fallen yet. It says nothing about the time after its last interval.</summary>
public sealed record RainForecast(DateTime IssuedUtc, RainSeries Rain);

namespace TankEdge.Core.Runoff;

/// <summary>A place on WGS 84, in degrees north and east.</summary>
public readonly record struct GeoPoint(double LatitudeDeg, double LongitudeDeg);

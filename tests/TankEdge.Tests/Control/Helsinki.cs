using System.Globalization;
using TankEdge.Control;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control;

/// <summary>The record of a real tunnel and its pumps, every quarter of an hour.</summary>
internal static class Helsinki
{
    /// <summary>The level in m, the volume in m³ and the pumped flow in m³/h.</summary>
    public static double[][] Rows() =>
        [
            .. File.ReadLines(Repository.SharedData("measurements/Hackathon_HSY_data.csv"))
                .Skip(1)
                .Select(line =>
                    line.Split(',')[1..4].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];

    public static ControlSettings Tunnel(double[][] rows)
    {
        // The tunnel's curve is the record's own volume against level, continued upward so that it never spills.
        List<(double LevelM, double VolumeM3)> curve =
        [
            .. rows.Where(row => row[0] > 0.5)
                .GroupBy(row => Math.Round(row[0] * 5))
                .Select(bin => (bin.First()[0], bin.First()[1]))
                .Order(),
        ];
        curve.Add(
            (
                curve[^1].LevelM + 3,
                curve[^1].VolumeM3
                    + (3 * (curve[^1].VolumeM3 - curve[^2].VolumeM3) / (curve[^1].LevelM - curve[^2].LevelM))
            )
        );
        return With(Basin, Input.Outflow) with
        {
            Tank = new Tank(new StorageCurve(curve), Outlet.Pumps(4)) { Controlled = false },
            Outputs = [],
            FlowIntegralS = 0,
        };
    }
}

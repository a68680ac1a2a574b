namespace TankEdge.Swmm.Inp;

/// <summary>SWMM's five kinds of pump curve, as a flow in m³/s by the well's depth, the lift and the speed.</summary>
internal static class PumpCurve
{
    // A step is spread over this much depth, so that a well can rest between two steps.
    private const double RampM = 0.01;
    private const int VolumeSlices = 200;

    public static Func<double, double, double, double> Of(Curve curve, Node well, InpUnits units)
    {
        double unitM = units.LengthM;
        Func<double, double, double, double> flow = curve.Kind switch
        {
            "PUMP1" => ByVolume(curve, well, unitM * units.AreaM2),
            "PUMP2" => (depthM, _, _) => curve.SteppedAt(depthM / unitM, RampM / unitM),
            "PUMP4" => (depthM, _, _) => curve.At(depthM / unitM),
            "PUMP5" => (_, liftM, speed) => curve.At(Math.Max(liftM, 0) / (speed * speed) / unitM),
            _ => (_, liftM, _) => curve.At(Math.Max(liftM, 0) / unitM),
        };
        return (depthM, liftM, speed) => Math.Max(flow(depthM, liftM, speed), 0) * speed * units.FlowM3s;
    }

    // A manhole counts as holding the curve's last volume when it is full.
    private static Func<double, double, double, double> ByVolume(Curve curve, Node well, double unitM3)
    {
        Lazy<(double SliceM, double[] Volumes)> table = new(() =>
        {
            double sliceM = Math.Max(well.TopM - well.FloorM, RampM) / VolumeSlices;
            double[] volumes = new double[VolumeSlices + 1];
            for (int slice = 0; slice < VolumeSlices; slice++)
            {
                volumes[slice + 1] =
                    volumes[slice]
                    + (
                        well is StorageUnit unit
                            ? unit.AreaM2At((slice + 0.5) * sliceM) * sliceM / unitM3
                            : curve.LastX / VolumeSlices
                    );
            }

            return (sliceM, volumes);
        });
        return (depthM, _, _) =>
        {
            (double sliceM, double[] volumes) = table.Value;
            int below = (int)Math.Min(depthM / sliceM, VolumeSlices - 1);
            double perM = Math.Max(volumes[below + 1] - volumes[below], 1e-9) / sliceM;
            return curve.SteppedAt(volumes[below] + (perM * (depthM - (below * sliceM))), perM * RampM);
        };
    }
}

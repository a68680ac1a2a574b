namespace TankEdge.Planning.Predictive;

/// <summary>Slices a tank so that its outlet curve, and the risk of being full, become piecewise linear.</summary>
internal static class Layering
{
    /// <param name="fillings">The top of each slice, up to 1.</param>
    /// <param name="cost">Gets the room that is left above the middle of a slice.</param>
    /// <param name="staysAbove">Lifts the lines so that they never lie below the curve, as a bound needs.</param>
    public static Reservoir Slice(
        NodeModel model,
        double capacityM3,
        double[] fillings,
        Func<double, LayerCost> cost,
        double spillCost,
        bool staysAbove = false
    )
    {
        if (model.Node.Tank is null)
            return new Reservoir(model, model.FlowMaxM3s, [], spillCost);
        double[] volumesM3 = [0, .. fillings.Select(filling => filling * capacityM3)];
        double[] flowsM3s = [.. volumesM3.Select(model.FlowM3sAt)];
        for (int point = volumesM3.Length - 2; staysAbove && point >= 0; point--)
        {
            // The curve bulges most in the middle of a slice. Twice that at the slice's foot covers it for a parabola's
            // arc.
            double bulgeM3s =
                model.FlowM3sAt((volumesM3[point] + volumesM3[point + 1]) / 2)
                - ((flowsM3s[point] + flowsM3s[point + 1]) / 2);
            flowsM3s[point] += 2 * Math.Max(bulgeM3s, 0);
        }

        // A raised outlet or a narrowing tank makes the curve convex in places, which a linear programme cannot follow.
        for (int pass = 0; pass < flowsM3s.Length * flowsM3s.Length; pass++)
        {
            int point = 1 + (pass % Math.Max(flowsM3s.Length - 2, 1));
            double share = (volumesM3[point] - volumesM3[point - 1]) / (volumesM3[point + 1] - volumesM3[point - 1]);
            flowsM3s[point] = Math.Max(flowsM3s[point], double.Lerp(flowsM3s[point - 1], flowsM3s[point + 1], share));
        }

        return new Reservoir(
            model,
            flowsM3s[0],
            [
                .. Enumerable
                    .Range(0, fillings.Length)
                    .Select(slice => new Layer(
                        volumesM3[slice + 1] - volumesM3[slice],
                        Math.Max(flowsM3s[slice + 1] - flowsM3s[slice], 0) / (volumesM3[slice + 1] - volumesM3[slice]),
                        cost(capacityM3 - ((volumesM3[slice] + volumesM3[slice + 1]) / 2))
                    )),
            ],
            spillCost
        );
    }
}

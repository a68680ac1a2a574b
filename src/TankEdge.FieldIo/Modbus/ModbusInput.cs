using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Turns one input's cells into a reading, which is failed if its status bit or an error code says so.
/// </summary>
internal sealed class ModbusInput(InputPoint input, ModbusPoint point)
{
    // A measurement that creeps up to a usual code has saturated, or is passing the middle of an unsigned range.
    private const double CreepMaxCounts = 1024;

    private readonly IReadOnlyList<double> codes = point.ErrorCodes?.Values
        ?? (
            input.IsContact || PointCatalogue.Of(input.Kind).IsRunningTotal
                ? []
                : ErrorCodes.UsualFor(point.Format.Type).Values
        );
    private double? believed;

    public InputPoint Point => input;

    /// <summary>All that must be read to judge the input.</summary>
    public CellRange[] Needs { get; } =
        point.Status is { } status ? [CellRange.Of(point), CellRange.Of(status.Point)] : [CellRange.Of(point)];

    /// <summary>Why the latest reading is failed although the device answered; else null.</summary>
    public string? Trouble { get; private set; }

    /// <param name="cells">Holds all that the input <see cref="Needs"/>. Null is a value that was refused.</param>
    public Reading Judge(IReadOnlyDictionary<CellRange, ushort[]?> cells)
    {
        Trouble = null;
        if (Array.Exists(Needs, value => cells[value] is null))
            return Reading.Bad(Quality.Failed);
        double number = point.DecodeWithoutStatus(cells[CellRange.Of(point)]);
        if (point.Status is { } bit && bit.Point.Decode(cells[CellRange.Of(bit.Point)]) != 0 != bit.IsGoodWhenOn)
            Trouble = $"{input}: Its status bit reports a failure. Check the sensor and its wiring.";
        else if (IsErrorCode(number))
            Trouble = $"{input}: The device sends the error code {number}. Check the sensor, or correct errorCodes.";

        if (Trouble is not null)
            return Reading.Bad(Quality.Failed);
        believed = number;
        return Reading.Of(number);
    }

    private bool IsErrorCode(double number)
    {
        bool hasCrept = believed is { } before && Math.Abs(number - before) <= CreepMaxCounts;
        return codes.Contains(number) && (point.ErrorCodes is not null || !hasCrept);
    }
}

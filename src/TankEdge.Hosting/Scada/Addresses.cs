using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Hosting.Scada;

/// <summary>
/// Where everything lies. Each address follows from one number that never changes, and SCADA systems in the field hold
/// these addresses: nothing here may move. An offset counts from the start of a block.
/// </summary>
internal static class Addresses
{
    /// <summary>The registers of one tank, or of the coordinator itself.</summary>
    public const int BlockLength = 2000;

    public const int TankNumberMax = TanksPerUnit * UnitMax;
    public const int OutletNumberMax = 8;
    public const int PointNumberMax = 50;

    public const int Life = 0;
    public const int TankQuality = 1;
    public const int Linked = 2;
    public const int Mode = 3;
    public const int Spilling = 4;
    public const int Shadow = 5;
    public const int Stuck = 6;
    public const int ActiveAlarms = 7;
    public const int UnacknowledgedAlarms = 8;
    public const int Troubles = 9;
    public const int Rain = 12;

    /// <summary>From a value to its quality.</summary>
    public const int QualityStep = 2;

    /// <summary>From the value of a site's own point to its alarm.</summary>
    public const int PointAlarmStep = 3;

    private const int TanksPerUnit = 30;
    private const int UnitMax = 200;

    // Two for the value, one for its quality, and one that keeps each value on an even address.
    private const int ValueLength = 4;

    public static int UnitOf(int tankNumber) => 1 + (Math.Max(tankNumber - 1, 0) / TanksPerUnit);

    public static int StartOf(int tankNumber) =>
        tankNumber == 0 ? 0 : BlockLength * (1 + ((tankNumber - 1) % TanksPerUnit));

    /// <summary>A client that takes the server for a single device sends 0, 1, 247 or 255. All stand for 1.</summary>
    public static int UnitMeantBy(byte unit) => unit is 0 or > UnitMax ? 1 : unit;

    /// <param name="place">In <see cref="ReportedValues.OfTank"/>.</param>
    public static int OfValue(int place) => Slot(20, place, ValueLength, end: 100);

    public static int Of(AlarmKind alarm) => Slot(100, (int)alarm, 1, end: 200);

    public static int Of(Input probe) => Slot(200, (int)probe, ValueLength, end: 500);

    public static int OfPoint(int number) => Slot(500, number - 1, ValueLength, end: 700);

    /// <param name="outletNumber">0 is for the whole tank.</param>
    public static int OfCommand(int outletNumber) => Slot(700, outletNumber, 10, end: 800);

    /// <summary>The outlet's first register, which is its mode.</summary>
    public static int OfOutlet(int number) => Slot(800, number - 1, 150, end: BlockLength);

    /// <param name="place">In <see cref="ReportedValues.OfOutlet"/>.</param>
    public static int OfOutletValue(int number, int place) => OfOutlet(number) + Slot(10, place, ValueLength, end: 50);

    public static int OfOutletAlarm(int number, AlarmKind alarm) =>
        OfOutlet(number) + Slot(50, (int)alarm, 1, end: 150);

    private static int Slot(int start, int index, int length, int end) =>
        index >= 0 && start + ((index + 1) * length) <= end
            ? start + (index * length)
            : throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                "The Modbus map has no room for this number."
            );
}

using System.Numerics;
using System.Runtime.Intrinsics;

namespace TankEdge.Process;

/// <summary>Some sewage: its volume, and the grams of each pollutant in it. Parcels add and scale as a whole.</summary>
internal readonly struct Parcel(Vector512<double> lanes)
    : IAdditionOperators<Parcel, Parcel, Parcel>,
        IMultiplyOperators<Parcel, double, Parcel>
{
    public const double SolidsPerCod = 0.75;

    /// <summary>The share of organic nitrogen that is dissolved, as in the BSM2 influent generator.</summary>
    public const double DissolvedNitrogenShare = 0.247;

    private readonly Vector512<double> lanes = lanes;

    public double VolumeM3 => lanes[0];

    public double SolubleCodG => lanes[1];

    public double ParticulateCodG => lanes[2];

    public double AmmoniumG => lanes[3];

    public double OrganicNitrogenG => lanes[4] + lanes[5];

    public double NitrateG => lanes[6];

    public double PhosphateG => lanes[7];

    public double CodG => SolubleCodG + ParticulateCodG;

    public double TknG => AmmoniumG + OrganicNitrogenG;

    public double SolidsG => SolidsPerCod * ParticulateCodG;

    /// <summary>What can settle: the particulate COD and nitrogen, without water.</summary>
    public Parcel Particles => new(lanes * Vector512.Create(0.0, 0, 1, 0, 0, 1, 0, 0));

    public Content Content => new(VolumeM3, CodG + (Content.CodOfNitrate * NitrateG), TknG + NitrateG);

    public bool HasNegative => !Vector512.GreaterThanOrEqualAll(lanes, Vector512<double>.Zero);

    public static Parcel operator +(Parcel left, Parcel right) => new(left.lanes + right.lanes);

    /// <summary>Rounding never takes a load below nothing.</summary>
    public static Parcel operator -(Parcel left, Parcel right) =>
        new(Vector512.MaxNative(left.lanes - right.lanes, Vector512<double>.Zero));

    public static Parcel operator *(Parcel left, double right) => new(left.lanes * right);

    public static Parcel Of(
        double volumeM3 = 0,
        double solubleCodG = 0,
        double particulateCodG = 0,
        double ammoniumG = 0,
        double organicNitrogenG = 0,
        double nitrateG = 0,
        double phosphateG = 0
    ) =>
        new(
            Vector512.Create(
                volumeM3,
                solubleCodG,
                particulateCodG,
                ammoniumG,
                organicNitrogenG * DissolvedNitrogenShare,
                organicNitrogenG * (1 - DissolvedNitrogenShare),
                nitrateG,
                phosphateG
            )
        );

    public static Parcel OfParticles(double codG, double nitrogenG) =>
        new(Vector512.Create(0, 0, codG, 0, 0, nitrogenG, 0, 0));

    public static Parcel Sum(IEnumerable<Parcel> parts) => parts.Aggregate(default(Parcel), (sum, part) => sum + part);

    /// <summary>The part of this, well mixed, that has the volume; or all of it.</summary>
    public Parcel Part(double volumeM3) =>
        volumeM3 <= 0 ? default
        : volumeM3 >= VolumeM3 ? this
        : this * (volumeM3 / VolumeM3);

    public Parcel Scaled(double water, double dissolved, double particles) =>
        new(
            lanes * Vector512.Create(water, dissolved, particles, dissolved, dissolved, particles, dissolved, dissolved)
        );
}

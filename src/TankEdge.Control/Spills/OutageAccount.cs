using TankEdge.Control.State;

namespace TankEdge.Control.Spills;

/// <summary>
/// An edge knows how long it was off only by its wall clock. This takes back what a wrong clock has added, once that
/// clock has been put right.
/// </summary>
internal sealed class OutageAccount
{
    private double believedS;
    private double disbelievedS;

    // How far the clock has been set back beyond all outages, and so may come forward again.
    private double setBackS;

    /// <summary>The part of all outages that never happened.</summary>
    public double DisbelievedS => disbelievedS;

    public void NoteOutage(double outageS)
    {
        double returnedS = Math.Min(outageS, setBackS);
        setBackS -= returnedS;
        disbelievedS += returnedS;
        believedS += outageS - returnedS;
    }

    /// <param name="aheadS">Below 0 if the clock has gone back.</param>
    public void NoteJump(double aheadS)
    {
        double takenBackS = Math.Clamp(-aheadS, 0, believedS);
        believedS -= takenBackS;
        disbelievedS += takenBackS;
        setBackS = Math.Max(setBackS - aheadS - takenBackS, 0);
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("believedS", ref believedS);
        archive.Keep("disbelievedS", ref disbelievedS);
        archive.Keep("setBackS", ref setBackS);
    }
}

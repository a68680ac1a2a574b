using TankEdge.Files;
using TankEdge.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Engine;

public sealed class ModelTextTests
{
    [Theory]
    [InlineData(
        "[RAINGAGES]",
        "G1 VOLUME 0:05 1 FILE rain.dat S1 MM",
        "G1 VOLUME 0:05 1 FILE \"../my model/rain.dat\" S1 MM"
    )]
    [InlineData("[TimeSeries]", "tide file \"data\\tide.dat\"", "tide file \"../my model/data/tide.dat\"")]
    [InlineData("[TEMPERATURE]", "FILE C:\\old\\rain.dat", "FILE \"../my model/rain.dat\"")]
    [InlineData("[FILES]", "USE HOTSTART rain.dat", "USE HOTSTART \"../my model/rain.dat\"")]
    [InlineData("[FILES]", "SAVE HOTSTART rain.dat ; kept", "SAVE HOTSTART rain.dat ; kept")]
    [InlineData("[FILES]", "USE HOTSTART D:\\gone.hsf", "USE HOTSTART D:\\gone.hsf")]
    [InlineData("[JUNCTIONS]", "FILE   12  3", "FILE   12  3")]
    public void A_relocated_copy_reads_the_same_files(string heading, string line, string expected)
    {
        using ScratchFolder folder = new();
        Directory.CreateDirectory(folder.PathTo("my model/data"));
        folder.Write("my model/rain.dat", "");
        folder.Write("my model/data/tide.dat", "");
        SourceFile model = SourceFile.Read(folder.Write("my model/town.inp", $"{heading}\n;; A comment\n{line}\n"));

        Assert.Equal($"{heading}\n;; A comment\n{expected}\n", ModelText.Relocated(model, folder.PathTo("out")));
    }
}

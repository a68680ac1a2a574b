using System.Runtime.CompilerServices;
using TankEdge.Analysis.Exports;
using TankEdge.Analysis.Replays;

// Programs compiled against release 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(CsvExport))]
[assembly: TypeForwardedTo(typeof(ExportKind))]
[assembly: TypeForwardedTo(typeof(Replay))]
[assembly: TypeForwardedTo(typeof(ReplayResult))]
[assembly: TypeForwardedTo(typeof(SeriesExport))]
[assembly: TypeForwardedTo(typeof(StoredRecords))]

using System.Runtime.InteropServices;
using System.Text;

namespace TankEdge.Swmm.Engine;

/// <summary>The codes of swmm5.h for kinds of object.</summary>
internal enum SwmmObject
{
    Node = 2,
    Link = 3,
}

/// <summary>The codes of swmm5.h for values, which come in the model's own units.</summary>
internal enum SwmmValue
{
    NodeDepth = 303,
    NodeLateralFlow = 306,
    NodeOverflow = 308,
    LinkSetting = 407,
    LinkFlow = 410,
}

/// <summary>SWMM has refused something. The message is for the user.</summary>
internal sealed class SwmmException(string message) : Exception(message);

/// <summary>
/// The public C functions of SWMM 5.2. The library keeps its one model in global variables, so a process has one.
/// </summary>
internal sealed class SwmmApi
{
    private readonly nint library;
    private readonly OpenCall open;
    private readonly StartCall start;
    private readonly StepCall step;
    private readonly PlainCall end;
    private readonly PlainCall close;
    private readonly ErrorCall error;
    private readonly IndexCall index;
    private readonly GetCall get;
    private readonly SetCall set;
    private bool isOpen;

    /// <exception cref="SwmmException">The file is not SWMM 5.2's library for this machine.</exception>
    public SwmmApi(string path)
    {
        if (!NativeLibrary.TryLoad(path, out library))
        {
            throw new SwmmException(
                $"This is not a shared library for {RuntimeInformation.RuntimeIdentifier}, "
                    + "or a library that it needs is missing."
            );
        }

        // The number 52004 stands for 5.2.4.
        int version = Find<PlainCall>("swmm_getVersion")();
        if (version / 1000 != 52)
            throw new SwmmException($"This is SWMM {version / 10000}.{version / 1000 % 10}.{version % 1000}.");
        open = Find<OpenCall>("swmm_open");
        start = Find<StartCall>("swmm_start");
        step = Find<StepCall>("swmm_step");
        end = Find<PlainCall>("swmm_end");
        close = Find<PlainCall>("swmm_close");
        error = Find<ErrorCall>("swmm_getError");
        index = Find<IndexCall>("swmm_getIndex");
        get = Find<GetCall>("swmm_getValue");
        set = Find<SetCall>("swmm_setValue");
    }

    private delegate int PlainCall();

    private delegate int OpenCall(byte[] model, byte[] report, byte[] results);

    private delegate int StartCall(int savesResults);

    private delegate int StepCall(out double elapsedDays);

    private delegate int ErrorCall([Out] byte[] message, int lengthMax);

    private delegate int IndexCall(SwmmObject kind, byte[] name);

    private delegate double GetCall(SwmmValue value, int index);

    private delegate void SetCall(SwmmValue value, int index, double number);

    /// <summary>Reads a model and makes it ready for its first step. No results are saved on the way.</summary>
    public void Start(string modelName, string reportName)
    {
        isOpen = true;
        Check(open(Terminated(modelName), Terminated(reportName), Terminated("results.out")));
        Check(start(0));
    }

    /// <summary>Takes one routing step, of a length that SWMM chooses.</summary>
    /// <returns>The seconds since the start, or null if that was the last step.</returns>
    public double? Step()
    {
        Check(step(out double elapsedDays));
        return elapsedDays > 0 ? elapsedDays * TimeSpan.SecondsPerDay : null;
    }

    /// <summary>Writes the summaries of a finished run to the report.</summary>
    public void End() => Check(end());

    /// <summary>Closes the files, so that the report can be read. It may be called at any time.</summary>
    public void Close()
    {
        if (isOpen)
            close();
        isOpen = false;
    }

    public int IndexOf(SwmmObject kind, string name) =>
        index(kind, Terminated(name)) is >= 0 and var found
            ? found
            : throw new SwmmException($"It knows no element '{name}'.");

    public double Get(SwmmValue value, int element) => get(value, element);

    public void Set(SwmmValue value, int element, double number) => set(value, element, number);

    private static byte[] Terminated(string text) => Encoding.UTF8.GetBytes(text + '\0');

    private T Find<T>(string name) =>
        NativeLibrary.TryGetExport(library, name, out nint address)
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : throw new SwmmException($"This library is not SWMM's engine: it has no function {name}.");

    private void Check(int code)
    {
        if (code == 0)
            return;
        byte[] message = new byte[1024];
        error(message, message.Length - 1);
        throw new SwmmException(Encoding.UTF8.GetString(message).Split('\0')[0].Trim());
    }
}

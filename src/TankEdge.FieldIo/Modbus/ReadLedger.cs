namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Keeps one read's reply from being taken for another's. A reply does not name its address, so a late one on an RTU
/// line, or one from a gateway that has fallen behind, passes for any read of the same length. The cure is a fence: a
/// read whose reply looks like no other. The number of wrong replies before the fence's own is the lag, and each read
/// is then sent that many more times. One ledger serves all connections to a line. Thread-safe.
/// </summary>
internal sealed class ReadLedger(ModbusFraming framing)
{
    private const int ReadsMax = 1024;
    private const int IgnoredFencesMax = 3;

    // A gateway can also fall behind through another client's timeout, of which nothing is seen here.
    private const int ReadsBetweenFences = 16;

    // Between two fences, a register that moves by more than noise does may hold another read's value.
    private const int LeapCounts = 32;

    private readonly Lock gate = new();
    private readonly Dictionary<ReadRequest, bool> isAnswered = [];
    private readonly Dictionary<ReadRequest, ushort[]> believed = [];
    private readonly Dictionary<(byte Unit, ModbusTable Table), Order> orders = [];

    /// <summary>True while a fence shows that replies come behind their requests.</summary>
    public bool IsBehind
    {
        get
        {
            lock (gate)
                return orders.Values.Any(order => order.Lag > 0);
        }
    }

    /// <summary>Makes a read known, so that its like is checked from the first reply on.</summary>
    public void Expect(ReadRequest read)
    {
        lock (gate)
        {
            if (isAnswered.Count < ReadsMax)
                isAnswered.TryAdd(read, false);
        }
    }

    /// <summary>How many times to send a read, so that the last reply is its own.</summary>
    public int SendsFor(ReadRequest read)
    {
        lock (gate)
        {
            Order order = OrderOf(read);
            int assumedLag = order.IsUnchecked && HasTwin(read) ? 1 : 0;
            return 1 + Math.Max(order.Lag, assumedLag);
        }
    }

    /// <summary>Notes that a reply of this unit is missing or was wrong, and so may still come.</summary>
    public void Doubt(byte unit)
    {
        lock (gate)
        {
            foreach (((byte owner, _), Order order) in orders)
            {
                if (!CanMix(owner, unit))
                    continue;
                order.IsInDoubt = true;
                order.Previous = null;
            }
        }
    }

    /// <summary>Notes the device's answer to a read, and returns true if it needs a fence to be believed.</summary>
    public bool NeedsFence(ReadRequest read, ModbusReply reply)
    {
        lock (gate)
        {
            Order order = OrderOf(read);
            bool followsAnother = order.Previous is { } previous && !previous.LooksLike(read);
            order.Previous = read;
            if (reply.Trouble is not null)
                return false;
            if (isAnswered.ContainsKey(read))
                isAnswered[read] = true;
            if (order.Lag > 0 || HasTwin(read))
            {
                return order.IsInDoubt
                    || ++order.ReadsSinceFence > ReadsBetweenFences
                    || (!order.IsUnchecked && MayBeAnothers(read, reply.Cells));
            }

            // A read without a twin is a fence by itself.
            if (followsAnother)
                order.Settle();
            return false;
        }
    }

    /// <summary>Notes the cells that were passed on, against which the next reply is judged.</summary>
    public void NoteBelieved(ReadRequest read, ushort[] cells)
    {
        lock (gate)
        {
            if (isAnswered.ContainsKey(read))
                believed[read] = cells;
        }
    }

    /// <summary>A fence to follow a read, or null if the device has ignored too many.</summary>
    public ReadRequest? FenceAfter(ReadRequest read)
    {
        lock (gate)
        {
            HashSet<ReadRequest> ignored = OrderOf(read).IgnoredFences;
            if (ignored.Count >= IgnoredFencesMax)
                return null;

            // The best fence is a read that the device is known to answer.
            ReadRequest[] proven =
            [
                .. isAnswered
                    .Where(known => known.Value && known.Key.Unit == read.Unit && known.Key.Table == read.Table)
                    .Select(known => known.Key)
                    .OrderByDescending(known => known.Start),
            ];
            return proven
                .Concat(proven.FirstOrDefault(read).Variants())
                .Where(fence => !fence.LooksLike(read) && !HasTwin(fence) && !ignored.Contains(fence))
                .Cast<ReadRequest?>()
                .FirstOrDefault();
        }
    }

    /// <summary>Notes what a fence has shown. Returns true if the reply before it cannot stand.</summary>
    public bool NoteLag(ReadRequest fence, int lag)
    {
        lock (gate)
        {
            Order order = OrderOf(fence);
            if (lag > order.Lag)
                Doubt(fence.Unit);
            bool wasInDoubt = order.IsInDoubt;
            order.Lag = lag;
            order.Previous = fence;
            order.Settle();
            return wasInDoubt;
        }
    }

    /// <summary>Notes that no fence could check a read. Its like is sent twice until one can.</summary>
    public void NoteUnchecked(ReadRequest read, ReadRequest? ignoredFence)
    {
        lock (gate)
        {
            Order order = OrderOf(read);
            if (ignoredFence is { } fence)
                order.IgnoredFences.Add(fence);
            order.Settle();
            order.IsUnchecked = true;
        }
    }

    // An RTU reply carries its own unit id. A gateway puts that of the request on whatever it has.
    private bool CanMix(byte unit, byte other) => unit == other || framing == ModbusFraming.Tcp;

    // Only a gateway falls behind unseen. The reply then leaps, or becomes what a twin was given.
    private bool MayBeAnothers(ReadRequest read, ushort[] cells)
    {
        if (framing == ModbusFraming.Rtu || !believed.TryGetValue(read, out ushort[]? before))
            return false;
        if (cells.AsSpan().SequenceEqual(before))
            return false;
        return Pdu.HoldsBits(read.Table)
            || cells.Zip(before).Any(static cell => Math.Abs(cell.First - cell.Second) > LeapCounts)
            || believed.Any(other => other.Key.LooksLike(read) && other.Value.AsSpan().SequenceEqual(cells));
    }

    private bool HasTwin(ReadRequest read)
    {
        foreach (ReadRequest other in isAnswered.Keys)
        {
            if (other != read && other.LooksLike(read) && CanMix(other.Unit, read.Unit))
                return true;
        }

        return false;
    }

    private Order OrderOf(ReadRequest read) =>
        orders.TryGetValue((read.Unit, read.Table), out Order? order)
            ? order
            : orders[(read.Unit, read.Table)] = new Order();

    /// <summary>What is known about the order of the replies from one table of one unit.</summary>
    private sealed class Order
    {
        public HashSet<ReadRequest> IgnoredFences { get; } = [];

        public ReadRequest? Previous { get; set; }

        public int Lag { get; set; }

        public int ReadsSinceFence { get; set; }

        public bool IsInDoubt { get; set; } = true;

        public bool IsUnchecked { get; set; }

        public void Settle()
        {
            IsInDoubt = false;
            IsUnchecked = false;
            ReadsSinceFence = 0;
        }
    }
}

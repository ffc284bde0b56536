struct Item
{
    uint key;
    float3 v;
    float2 w[2];
    int twice() { return key * 2; }
};

RWByteAddressBuffer output : register(u0);
groupshared Item shelf[2];
groupshared float2x3 grid;
static const uint primes[4] = { 2, 3, 5, 7 };
static uint kept[2];

[numthreads(2, 1, 1)]
void main(uint index : SV_GroupIndex)
{
    Item items[2];
    float2x3 ms[2];
    [loop] for (uint i = 0; i < 2; i++)
    {
        items[i].key = 10 + i;
        items[i].v = float3(1, 2, 3) + 10 * i;
        items[i].w[0] = float2(4, 5) + 10 * i;
        items[i].w[1] = float2(6, 7) + 10 * i;
        ms[i] = float2x3(1, 2, 3, 4, 5, 6) + 10 * i;
        kept[i] = primes[i + index];
    }
    Item one = items[index];
    row_major float2x3 rows = ms[index];
    float2x3 columns = ms[1 - index];
    shelf[index] = one;
    if (index == 0) grid = rows;
    GroupMemoryBarrierWithGroupSync();
    double2 wide = double2(one.v.xy) * 0.5;
    int negative = -one.twice();
    min16float low = (min16float)one.v.z;
    bool2 flags = bool2(index == 0, index == 1);
    float pair[2] = { one.w[0].x, one.w[1].y };
    float sum = 0;
    [branch] if (flags.x)
    {
        sum = (float)(wide.x + wide.y) + negative + low;
    }
    else
    {
        sum = dot(mul(pair[0] + flags.y, rows[0] + rows[1]), columns[0] * columns[1]) + pair[1];
    }
    Item other = shelf[1 - index];
    sum += other.key + dot(other.v, grid[0] + grid[1]) + dot(other.w[0], other.w[1]) + kept[index];
    output.Store(4 * index, asuint(sum));
}

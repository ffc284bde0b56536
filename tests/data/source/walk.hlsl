#include "shapes.hlsli"

StructuredBuffer<Particle> particles : register(t0);
RWStructuredBuffer<float> lengths : register(u0);

groupshared uint ids[4];
static int calls = 0;

float length2(float2 v)
{
    calls += 1;
    float xx = square(v.x);
    float yy = square(v.y);
    return xx + yy;
}

[numthreads(4, 1, 1)]
void main(uint3 thread : SV_DispatchThreadID, uint index : SV_GroupIndex)
{
    Particle p = particles[thread.x];
    ids[index] = p.id;
    GroupMemoryBarrierWithGroupSync();

    float2x3 m = { p.pos, p.pos * 2 };
    float table[3];
    [loop] for (uint i = 0; i < 3; i++)
    {
        float scaled = p.pos.x * i;
        table[i] = scaled;
    }
    bool odd = (p.id & 1) != 0;
    float total = length2(p.trail[1]);
    if (odd)
    {
        float total = table[ids[3 - index] % 3];
        lengths[4 + thread.x] = total;
    }
    lengths[thread.x] = total + m[1][2] + calls;
}

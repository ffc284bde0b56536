// fxc -T cs_5_0
interface Step { uint apply(uint x); };
class Add : Step { uint amount; uint apply(uint x) { return x + amount; } };
class Look : Step { Buffer<uint> table; uint apply(uint x) { return table[x]; } };

cbuffer Steps : register(b1) { uint4 padding; Add addFew; Add addMany; };
Step first;
Step others[2];
RWStructuredBuffer<uint> output : register(u0);

[numthreads(4, 1, 1)]
void main(uint id : SV_DispatchThreadID)
{
    output[id] = others[1].apply(first.apply(id));
}

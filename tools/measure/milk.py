"""Where the reference voice Milk lies, and how its aliases are spelt."""

from pathlib import Path

A3 = Path(__file__).resolve().parents[3] / "shared/voices/milk/A3"

X_SAMPA = dict(
    pair.split("=")
    for pair in (
        "-=_ aa=A ae={ ah=V ao=O aw=aU ax=@ ay=aI eh=E er=@` ey=eI ih=I iy=i ow=oU oy=OI uh=U uw=u "
        "b=b ch=tS d=d dh=D dx=4 f=f g=g hh=h jh=dZ k=k l=l m=m n=n ng=N p=p q=? r=r s=s sh=S t=t "
        "th=T v=v w=w y=j z=z zh=Z"
    ).split()
)
